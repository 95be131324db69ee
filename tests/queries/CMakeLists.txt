find_package(SQLite3 REQUIRED)
pkg_check_modules(libpq REQUIRED IMPORTED_TARGET libpq)

ambit_test(query_tests LABEL core
  SOURCES
    database.cpp explain_test.cpp filter_test.cpp listing_test.cpp rows.cpp scenes.cpp
  LINKS ambit_naive PkgConfig::libpq SQLite::SQLite3
  UNDER ${AMBIT_WITH_POSTGRES})
