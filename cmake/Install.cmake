# What `cmake --install` copies. scripts/package makes a Debian package of each component.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Ambit)
set(docs_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc)

configure_package_config_file(cmake/AmbitConfig.cmake.in package/AmbitConfig.cmake
  INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(package/AmbitConfigVersion.cmake COMPATIBILITY SameMinorVersion)

install(TARGETS ambit EXPORT AmbitTargets
  ARCHIVE COMPONENT libambit-dev
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ambit TYPE INCLUDE COMPONENT libambit-dev)
install(EXPORT AmbitTargets NAMESPACE Ambit:: DESTINATION ${package_folder} COMPONENT libambit-dev)
install(FILES
  ${PROJECT_BINARY_DIR}/package/AmbitConfig.cmake
  ${PROJECT_BINARY_DIR}/package/AmbitConfigVersion.cmake
  DESTINATION ${package_folder} COMPONENT libambit-dev)

if(TARGET ambit_program)
  install(TARGETS ambit_program COMPONENT ambit)
  install(DIRECTORY docs/ DESTINATION ${docs_folder}/ambit COMPONENT ambit)
  install(FILES integrations/nginx/ambit.conf
    DESTINATION ${docs_folder}/ambit/examples/nginx COMPONENT ambit)
endif()

if(TARGET ambit_mosquitto)
  # Not in an architecture's own folder, so that Mosquitto's configuration is the same on all.
  install(TARGETS ambit_mosquitto DESTINATION lib/ambit COMPONENT ambit-mosquitto)
  install(FILES integrations/mosquitto/ambit.conf
    DESTINATION ${docs_folder}/ambit-mosquitto/examples COMPONENT ambit-mosquitto)
endif()
