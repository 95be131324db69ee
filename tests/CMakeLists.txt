# Tests spend their time in the library, so their own code is built for a quick compile.
add_compile_options(-O1)

add_custom_target(core_tests)
set(AMBIT_WITH_POSTGRES ${PROJECT_SOURCE_DIR}/scripts/with_postgres.py)

# A GoogleTest program. Those labelled `core` also run under the sanitizers. UNDER is a script
# that runs it.
function(ambit_test name)
  cmake_parse_arguments(test "" "LABEL;UNDER" "SOURCES;LINKS" ${ARGN})
  add_executable(${name} ${test_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE ambit_internal GTest::gmock_main ${test_LINKS})
  add_test(NAME ${name} COMMAND ${test_UNDER} $<TARGET_FILE:${name}> --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES LABELS "${test_LABEL}" TIMEOUT 900)
  if(test_LABEL STREQUAL "core")
    add_dependencies(core_tests ${name})
  endif()
endfunction()

# Each folder with a CMakeLists.txt is one kind of test.
file(GLOB kinds CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(kind ${kinds})
  cmake_path(GET kind PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
