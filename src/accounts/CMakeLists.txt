ambit_sources(sources)
add_library(ambit_accounts STATIC ${sources})
target_link_libraries(ambit_accounts
  PUBLIC ambit_service
  PRIVATE CURL::libcurl OpenSSL::Crypto PkgConfig::qrencode PkgConfig::sodium PkgConfig::utf8proc
    Threads::Threads ${ZXCVBN_LIBRARY})
# A follower links this, and must not get the rest with it.
set_source_files_properties(url.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
