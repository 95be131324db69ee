ambit_sources(sources)
add_library(ambit_follower STATIC ${sources})
target_link_libraries(ambit_follower PUBLIC ambit_service PRIVATE CURL::libcurl simdjson::simdjson)
