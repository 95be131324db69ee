ambit_layer(model
  SOURCES
    condition_check.cpp condition_lexer.cpp condition_parser.cpp decision.cpp diagnostics.cpp
    evaluation.cpp json_writer.cpp name_table.cpp number.cpp permission_builder.cpp roles.cpp
    schema.cpp
    suggestion.cpp text.cpp time.cpp type_builder.cpp value.cpp
  LINKS fmt::fmt PkgConfig::utf8proc)
