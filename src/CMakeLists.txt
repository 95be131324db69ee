# One target per layer, lowest first. A layer may include only the layers that it links.

add_subdirectory(model)
if(AMBIT_PROGRAM AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/http/CMakeLists.txt)
  add_subdirectory(http)
endif()
