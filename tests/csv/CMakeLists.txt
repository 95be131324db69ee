ambit_test(csv_tests LABEL core SOURCES reader_test.cpp writer_test.cpp)
