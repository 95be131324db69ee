if(AMBIT_PROGRAM)
  ambit_test(http_test LABEL core
    SOURCES address_test.cpp api_test.cpp conversation_test.cpp json_test.cpp proxies_test.cpp
      work_pool_test.cpp
    LINKS ambit_http)
endif()
