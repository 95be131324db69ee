cmake_minimum_required(VERSION 3.25)
project(Ambit VERSION 0.1.0 LANGUAGES CXX)

if(PROJECT_SOURCE_DIR STREQUAL PROJECT_BINARY_DIR)
  message(FATAL_ERROR "Build in a folder of its own: cmake -B build")
endif()

option(AMBIT_PROGRAM "Build the ambit program, not only the library" ${PROJECT_IS_TOP_LEVEL})
option(AMBIT_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(AMBIT_FUZZ "Link the fuzz targets with libFuzzer (needs Clang)" OFF)
option(AMBIT_WERROR "Treat warnings as errors" OFF)
set(AMBIT_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(src)
if(AMBIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
