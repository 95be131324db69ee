ambit_sources(sources)
add_library(ambit_service STATIC ${sources})
target_link_libraries(ambit_service PUBLIC ambit_store PRIVATE PkgConfig::sodium Threads::Threads)
