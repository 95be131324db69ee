ambit_sources(sources)
ambit_test(admin_tests LABEL core SOURCES ${sources} LINKS ambit_naive)
