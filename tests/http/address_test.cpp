#include "http/address.h"

#include <gtest/gtest.h>

#include <stdexcept>

namespace ambit::http {
namespace {

TEST(Address, ReadsNamesAndBothKindsOfIp) {
  for (const char* text : {"127.0.0.1:7480", "localhost:0", "[::1]:65535", "[fe80::1%eth0]:1"}) {
    EXPECT_EQ(parse_address(text).to_string(), text);
  }
  EXPECT_EQ(parse_address("[::1]:80").host, "::1");
  EXPECT_EQ(parse_address("[::1]:80").port, 80);
}

TEST(Address, RefusesWhatIsNotHostAndPort) {
  for (const char* text : {"", "7480", ":7480", "host", "host:", "host:65536", "host:-1", "host:8x",
                           "::1:80", "[::1]", "[]:80", "http://host:80", "a b:80"}) {
    EXPECT_THROW(parse_address(text), std::invalid_argument) << text;
  }
}

TEST(BaseUrl, KeepsAPathAndDropsTheLastSlash) {
  EXPECT_EQ(parse_base_url("https://example.com/"), "https://example.com");
  EXPECT_EQ(parse_base_url("http://[::1]:80/authz//"), "http://[::1]:80/authz");
  EXPECT_EQ(parse_base_url("http://[::1]"), "http://[::1]");
}

TEST(BaseUrl, RefusesWhatAPathCannotFollow) {
  for (const char* text : {"", "example.com", "ftp://a", "https://", "https:///a", "https://a?b",
                           "https://a/b?c", "https://a/#b", "https://me@a", "https://a/\r\n"}) {
    EXPECT_THROW(parse_base_url(text), std::invalid_argument) << text;
  }
}

}  // namespace
}  // namespace ambit::http
