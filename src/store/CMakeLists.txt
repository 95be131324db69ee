ambit_sources(sources)
add_library(ambit_store STATIC ${sources})
target_link_libraries(ambit_store
  PUBLIC ambit_internal
  PRIVATE OpenSSL::Crypto SQLite::SQLite3 Threads::Threads)
