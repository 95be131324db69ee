#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "connections.h"
#include "engine/containers/hash_table.h"
#include "identity.h"
#include "trail.h"

namespace ambit::broker {

// What `identify` gives, without the search among all tokens for every message. An answer is used
// again only for the username and the version that gave it, so none goes stale.
class KnownClients {
 public:
  // `serial` is another for each version. It keeps about `room` answers.
  std::optional<Identity> identify(const service::Version& version, std::uint64_t serial,
                                   Connections::Handle client, const char* username,
                                   std::size_t room);

 private:
  // Two cache lines. It is filed by the broker's handle, which is at hand before the username is
  // read. The broker uses a handle again for other clients.
  struct alignas(64) Answer {
    std::uint32_t hash() const noexcept;
    bool vacant() const noexcept { return client == nullptr; }

    Connections::Handle client = nullptr;
    std::uint64_t serial = 0;
    Identity who{};
    Trail trail{};
    std::uint8_t username_size = 0;
    // Room for a ref with a UUID. A longer one is looked up each time.
    std::array<char, 67> username{};
  };
  static_assert(sizeof(Answer) == 128);

  engine::HashTable<Answer> answers_;
};

}  // namespace ambit::broker
