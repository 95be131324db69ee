set(openapi_file ${PROJECT_SOURCE_DIR}/docs/openapi.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${openapi_file})
file(READ ${openapi_file} OPENAPI)
configure_file(openapi.cpp.in openapi.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/openapi.cpp PROPERTIES
  COMPILE_OPTIONS -Wno-overlength-strings)

add_library(ambit_http STATIC
  address.cpp api.cpp api_key.cpp connection.cpp conversation.cpp evaluation_reader.cpp
  example.cpp json_reader.cpp log.cpp message.cpp paging.cpp request_parser.cpp
  response_writer.cpp server.cpp tls.cpp ${CMAKE_CURRENT_BINARY_DIR}/openapi.cpp
  routes/discovery.cpp routes/evaluation.cpp routes/explanation.cpp routes/filter.cpp
  routes/health.cpp routes/routes.cpp routes/search.cpp)
target_link_libraries(ambit_http
  PUBLIC ambit_internal simdjson::simdjson
  PRIVATE Boost::headers OpenSSL::SSL Threads::Threads)
