ambit_test(preview_tests LABEL core
  SOURCES mutations.cpp property_test.cpp
  LINKS ambit_naive)
