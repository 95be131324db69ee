ambit_sources(sources)
list(FILTER sources EXCLUDE REGEX allocation_test)
ambit_test(unit_tests LABEL core SOURCES ${sources} LINKS Threads::Threads)

# A program of its own, because it replaces operator new.
ambit_test(allocation_tests LABEL plain SOURCES allocation_test.cpp)
