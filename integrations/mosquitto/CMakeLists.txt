find_path(MOSQUITTO_INCLUDE_DIR mosquitto_broker.h)
if(NOT MOSQUITTO_INCLUDE_DIR)
  message(WARNING "Mosquitto's headers are missing, so its plugin is not built.")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(ambit_mosquitto MODULE ${sources})
set_target_properties(ambit_mosquitto PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(ambit_mosquitto SYSTEM PRIVATE ${MOSQUITTO_INCLUDE_DIR})
target_link_libraries(ambit_mosquitto PRIVATE ambit_follower ambit_accounts)
add_dependencies(ambit_program ambit_mosquitto)
# It stays loaded, since the engine's pools and thread-local data outlive the clean-up.
target_link_options(ambit_mosquitto PRIVATE LINKER:--as-needed LINKER:-z,nodelete
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
