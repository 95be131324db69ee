#include "known_clients.h"

#include "model/clock.h"

namespace ambit::broker {

std::optional<Identity> KnownClients::identify(const service::Version& version,
                                               std::uint64_t serial, std::string_view username,
                                               std::size_t room) {
  auto found = answers_.find(username);
  if (found != answers_.end() && found->second.serial == serial) {
    const Identity& known = found->second.who;
    if (known.until == Time::max() || system_time() < known.until) return known;
  }
  const std::optional<Identity> who = broker::identify(version, Username(username), system_time());
  if (!who) return std::nullopt;
  if (found == answers_.end()) {
    if (answers_.size() >= room) answers_.clear();
    found = answers_.try_emplace(std::string(username)).first;
  }
  found->second = {serial, *who};
  return who;
}

}  // namespace ambit::broker
