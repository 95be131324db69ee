file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/presets/*/*.yaml)
set(embed ${PROJECT_SOURCE_DIR}/cmake/EmbedPresets.cmake)
add_custom_command(OUTPUT preset_files.cpp
  COMMAND ${CMAKE_COMMAND} -D PRESETS=${PROJECT_SOURCE_DIR}/presets -D OUTPUT=preset_files.cpp
    -P ${embed}
  DEPENDS ${presets} ${embed}
  VERBATIM)

ambit_layer(documents
  SOURCES ${CMAKE_CURRENT_BINARY_DIR}/preset_files.cpp
  LINKS Boost::json fmt::fmt PkgConfig::libyaml PkgConfig::utf8proc simdjson::simdjson)
