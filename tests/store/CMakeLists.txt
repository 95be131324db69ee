# Runs a program's tests again on PostgreSQL, directly and through pgbouncer.
function(ambit_test_on_postgres name label filter)
  set(command $<TARGET_FILE:${name}> --gtest_brief=1 --gtest_filter=${filter})
  add_test(NAME ${name}_postgres COMMAND ${AMBIT_WITH_POSTGRES} ${command})
  add_test(NAME ${name}_pgbouncer COMMAND ${AMBIT_WITH_POSTGRES} --pgbouncer ${command})
  set_tests_properties(${name}_postgres PROPERTIES LABELS ${label} TIMEOUT 900)
  set_tests_properties(${name}_pgbouncer PROPERTIES LABELS plain TIMEOUT 900)
endfunction()

if(AMBIT_PROGRAM)
  ambit_test(store_tests LABEL core
    SOURCES
      audit_test.cpp decision_log_test.cpp fault_test.cpp faulty_disk.cpp feed_test.cpp
      format_test.cpp node_test.cpp prune_test.cpp scene.cpp store_test.cpp test_store.cpp
      token_test.cpp
    LINKS ambit_follower PkgConfig::libpq SQLite::SQLite3)
  # All but those that are about SQLite's files.
  ambit_test_on_postgres(store_tests core "-*Faults.*:*Format.*:*FullDisk.*")

  # A program of its own, so that `make tsan` builds no other test.
  ambit_test(concurrency_tests LABEL plain
    SOURCES concurrency_test.cpp scene.cpp test_store.cpp
    LINKS ambit_service PkgConfig::libpq Threads::Threads)
  ambit_test_on_postgres(concurrency_tests plain "*")
endif()
