add_library(ambit_model OBJECT value.cpp)
target_include_directories(ambit_model PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
