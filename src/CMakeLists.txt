# One target per layer, lowest first. A layer may include only those above it in this file;
# tests/e2e/test_layout.py holds the sources to that.

add_library(ambit STATIC)
add_library(Ambit::ambit ALIAS ambit)
target_include_directories(ambit PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(ambit PUBLIC cxx_std_20)

# What Ambit's own program and tests link: the library, with its private headers.
add_library(ambit_internal INTERFACE)
target_include_directories(ambit_internal INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(ambit_internal INTERFACE ambit fmt::fmt)

# Sets `variable` to every source in and beneath the current folder.
macro(ambit_sources variable)
  file(GLOB_RECURSE ${variable} CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*.cpp)
endmacro()

# A part of libambit. SOURCES are those that are generated.
function(ambit_layer name)
  cmake_parse_arguments(layer "" "" "SOURCES;LINKS" ${ARGN})
  ambit_sources(sources)
  add_library(ambit_${name} OBJECT ${sources} ${layer_SOURCES})
  target_include_directories(ambit_${name} PRIVATE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(ambit_${name} PRIVATE ${layer_LINKS})
  target_sources(ambit PRIVATE $<TARGET_OBJECTS:ambit_${name}>)
  target_link_libraries(ambit PRIVATE ${layer_LINKS})
endfunction()

add_subdirectory(model)
add_subdirectory(engine)
add_subdirectory(documents)
add_subdirectory(admin)
if(AMBIT_PROGRAM)
  add_subdirectory(store)
  add_subdirectory(service)
  add_subdirectory(accounts)
  add_subdirectory(follower)
  add_subdirectory(http)
  add_subdirectory(cli)
endif()
