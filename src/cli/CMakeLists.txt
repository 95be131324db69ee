add_executable(ambit_program
  check.cpp init.cpp main.cpp options.cpp output.cpp query_options.cpp serve.cpp source.cpp test.cpp
  validate.cpp)
set_target_properties(ambit_program PROPERTIES OUTPUT_NAME ambit)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS AMBIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(ambit_program PRIVATE ambit_http ambit_internal Boost::json CLI11::CLI11)
