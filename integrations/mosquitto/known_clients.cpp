#include "known_clients.h"

#include <algorithm>

#include "model/clock.h"

namespace ambit::broker {

std::uint32_t KnownClients::Answer::hash() const noexcept {
  const auto address = reinterpret_cast<std::uintptr_t>(client);
  return engine::hash_pair(static_cast<std::uint32_t>(std::uint64_t{address} >> 32),
                           static_cast<std::uint32_t>(address));
}

std::optional<Identity> KnownClients::identify(const service::Version& version,
                                               std::uint64_t serial, Connections::Handle client,
                                               const char* username, std::size_t room) {
  engine::prefetch(username);
  const engine::Entities& entities = version.snapshot.state().entities;
  const auto is_theirs = [&](const Answer& answer) {
    engine::prefetch(&answer.username.back());
    return answer.client == client;
  };
  const Answer* known = answers_.find(Answer{client}.hash(), is_theirs);
  if (known && known->serial == serial) {
    known->trail.prefetch(entities);
    if (std::string_view(known->username.data(), known->username_size) == username &&
        (known->who.until == Time::max() || system_time() < known->who.until))
      return known->who;
  }

  const std::string_view name = username;
  const std::optional<Identity> who = broker::identify(version, Username(name), system_time());
  if (!who || !client || name.size() > sizeof(Answer::username)) return who;
  if (!known && answers_.size() >= room) answers_ = {};
  Answer fresh{client, serial, *who, Trail(entities, who->principal),
               static_cast<std::uint8_t>(name.size())};
  std::ranges::copy(name, fresh.username.begin());
  answers_.find_or_insert(fresh, is_theirs) = fresh;
  return who;
}

}  // namespace ambit::broker
