if(AMBIT_PROGRAM)
  ambit_test(store_tests LABEL core
    SOURCES
      audit_test.cpp decision_log_test.cpp fault_test.cpp faulty_disk.cpp format_test.cpp
      node_test.cpp scene.cpp store_test.cpp token_test.cpp
    LINKS ambit_service SQLite::SQLite3)

  # A program of its own, so that `make tsan` builds no other test.
  ambit_test(concurrency_tests LABEL plain
    SOURCES concurrency_test.cpp scene.cpp
    LINKS ambit_service Threads::Threads)
endif()
