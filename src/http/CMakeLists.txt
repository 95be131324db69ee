add_library(ambit_http STATIC
  address.cpp api.cpp api_key.cpp connection.cpp conversation.cpp evaluation_reader.cpp
  example.cpp json_reader.cpp json_writer.cpp log.cpp message.cpp request_parser.cpp
  response_writer.cpp server.cpp tls.cpp
  routes/discovery.cpp routes/evaluation.cpp routes/health.cpp routes/routes.cpp)
target_link_libraries(ambit_http
  PUBLIC ambit_internal simdjson::simdjson
  PRIVATE Boost::headers OpenSSL::SSL Threads::Threads)
