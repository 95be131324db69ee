#include "http/proxies.h"

#include <gmock/gmock.h>

#include <stdexcept>

namespace ambit::http {
namespace {

Proxies::Origin origin(std::string_view peer, std::string_view forwarded) {
  return Proxies({"10.0.0.0/9", "2001:db8::1"})
      .origin_of({.headers = {{"x-forwarded-for", forwarded}}, .peer = peer});
}

TEST(Proxies, BelieveOnlyTheHopsThatTheyThemselvesAdded) {
  EXPECT_EQ(origin("192.0.2.1", "198.51.100.1").address, "192.0.2.1");
  EXPECT_EQ(origin("10.128.0.1", "198.51.100.1").address, "10.128.0.1");
  EXPECT_EQ(origin("10.127.0.1", "203.0.113.1, 198.51.100.1, 10.0.0.2").address, "198.51.100.1");
  EXPECT_EQ(origin("::ffff:10.0.0.1", "198.51.100.1:4711").address, "198.51.100.1");
  EXPECT_EQ(origin("10.0.0.1", "198.51.100.1, <script>").address, "10.0.0.1");
  EXPECT_EQ(origin("10.0.0.1", "").address, "10.0.0.1");
}

TEST(Proxies, CountAnIpv6ClientByItsNetwork) {
  const Proxies::Origin found = origin("2001:db8::1", "[2001:DB8:1:2:3:4:5:6]:443");
  EXPECT_EQ(found.address, "2001:db8:1:2:3:4:5:6");
  EXPECT_EQ(found.network, "2001:db8:1:2::");
}

TEST(Proxies, RefuseWhatIsNoRange) {
  for (const char* text : {"", "proxy", "10.0.0.0/", "10.0.0.0/33", "::/129", "10.0.0.0/8x",
                           "10.0.0.1:80", "10.0.0.0/99999999999"}) {
    EXPECT_THROW(Proxies({text}), std::invalid_argument) << text;
  }
}

}  // namespace
}  // namespace ambit::http
