ambit_test(unit_tests LABEL core
  SOURCES
    condition_test.cpp containers_test.cpp decision_test.cpp format_test.cpp limits_test.cpp
    presets_test.cpp time_test.cpp validation_test.cpp
  LINKS Threads::Threads)

# A program of its own, because it replaces operator new.
ambit_test(allocation_tests LABEL plain SOURCES allocation_test.cpp)
