set(openapi_file ${PROJECT_SOURCE_DIR}/docs/openapi.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${openapi_file})
file(READ ${openapi_file} OPENAPI)
configure_file(openapi.cpp.in openapi.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/openapi.cpp PROPERTIES
  COMPILE_OPTIONS -Wno-overlength-strings)

include(${PROJECT_SOURCE_DIR}/cmake/Console.cmake)
ambit_console_source(console)

ambit_sources(sources)
add_library(ambit_http STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/openapi.cpp ${console})
target_link_libraries(ambit_http
  PUBLIC ambit_internal ambit_accounts simdjson::simdjson
  PRIVATE Boost::headers OpenSSL::SSL PkgConfig::prometheus spdlog::spdlog Threads::Threads)
