#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "identity.h"

namespace ambit::broker {

// What `identify` gives, without the search among all tokens for every message. An answer is used
// again only on the version that gave it, so none goes stale.
class KnownClients {
 public:
  // `serial` is another for each version. It keeps about `room` answers.
  std::optional<Identity> identify(const service::Version& version, std::uint64_t serial,
                                   std::string_view username, std::size_t room);

 private:
  struct Answer {
    std::uint64_t serial = 0;
    Identity who;
  };
  struct TextHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  boost::unordered_flat_map<std::string, Answer, TextHash, std::equal_to<>> answers_;
};

}  // namespace ambit::broker
