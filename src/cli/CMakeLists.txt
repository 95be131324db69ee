add_executable(ambit_program
  actions.cpp check.cpp explain.cpp filter.cpp init.cpp list.cpp main.cpp options.cpp output.cpp
  page_options.cpp query_options.cpp serve.cpp source.cpp summary.cpp test.cpp validate.cpp who.cpp)
set_target_properties(ambit_program PROPERTIES OUTPUT_NAME ambit)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS AMBIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(ambit_program PRIVATE ambit_http ambit_internal CLI11::CLI11)
