# Everything comes from the system; scripts/install-packages names the Debian packages.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.81 REQUIRED COMPONENTS json)
find_package(fmt REQUIRED)
find_package(simdjson REQUIRED)
pkg_check_modules(libyaml REQUIRED IMPORTED_TARGET yaml-0.1>=0.2.5)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
# Used as a header only.
pkg_check_modules(xxhash REQUIRED libxxhash>=0.8)

if(AMBIT_PROGRAM)
  find_package(CLI11 REQUIRED)
  find_package(OpenSSL 3 REQUIRED)
  find_package(SQLite3 3.37 REQUIRED)
  find_package(CURL 7.85 REQUIRED)
  pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
  pkg_check_modules(qrencode REQUIRED IMPORTED_TARGET libqrencode)
  find_library(ZXCVBN_LIBRARY zxcvbn REQUIRED)
endif()
if(AMBIT_TESTS)
  find_package(GTest REQUIRED)
endif()
