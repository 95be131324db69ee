ambit_sources(sources)
add_library(ambit_service STATIC ${sources})
target_link_libraries(ambit_service PUBLIC ambit_store PRIVATE PkgConfig::sodium Threads::Threads)
# A follower links these, and must not get the databases with them.
set_source_files_properties(json_record.cpp revision.cpp secrets.cpp stretch.cpp token_info.cpp
  tokens.cpp version.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
