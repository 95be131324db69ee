file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/presets/*/*.yaml)
set(embed ${PROJECT_SOURCE_DIR}/cmake/EmbedPresets.cmake)
add_custom_command(OUTPUT preset_files.cpp
  COMMAND ${CMAKE_COMMAND} -D PRESETS=${PROJECT_SOURCE_DIR}/presets -D OUTPUT=preset_files.cpp
    -P ${embed}
  DEPENDS ${presets} ${embed}
  VERBATIM)

ambit_layer(documents
  SOURCES
    argument.cpp encoding.cpp fact_reader.cpp fields.cpp files.cpp json_parser.cpp json_syntax.cpp
    load.cpp mapping.cpp
    presets.cpp role_reader.cpp syntax_fault.cpp test_reader.cpp test_runner.cpp type_reader.cpp
    yaml_parser.cpp yaml_scalar.cpp ${CMAKE_CURRENT_BINARY_DIR}/preset_files.cpp
  LINKS Boost::json fmt::fmt PkgConfig::libyaml simdjson::simdjson)
