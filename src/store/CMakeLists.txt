ambit_sources(sources)
add_library(ambit_store STATIC ${sources})
target_link_libraries(ambit_store
  PUBLIC ambit_internal
  PRIVATE OpenSSL::Crypto PkgConfig::libpq SQLite::SQLite3 Threads::Threads)
# A follower links this, and must not get the databases with it.
set_source_files_properties(sha256.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
