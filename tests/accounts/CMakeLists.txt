if(AMBIT_PROGRAM)
  ambit_test(accounts_tests LABEL core SOURCES accounts_test.cpp LINKS ambit_accounts)
endif()
