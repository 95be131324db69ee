add_executable(ambit_bench EXCLUDE_FROM_ALL check_passes.cpp main.cpp query_passes.cpp workload.cpp)
target_link_libraries(ambit_bench PRIVATE ambit_internal Boost::headers)
