add_executable(ambit_bench EXCLUDE_FROM_ALL check_passes.cpp main.cpp query_passes.cpp workload.cpp)
target_link_libraries(ambit_bench PRIVATE ambit_internal Boost::headers)

if(AMBIT_PROGRAM)
  add_executable(ambit_store_bench EXCLUDE_FROM_ALL store_main.cpp store_passes.cpp workload.cpp)
  target_link_libraries(ambit_store_bench PRIVATE ambit_service)
  add_executable(ambit_cluster_bench EXCLUDE_FROM_ALL cluster_main.cpp store_passes.cpp workload.cpp)
  target_link_libraries(ambit_cluster_bench PRIVATE ambit_service)
endif()
