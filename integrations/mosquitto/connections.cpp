#include "connections.h"

namespace ambit::broker {

bool Connections::add(Handle handle, const std::string& client_id, const std::string& username) {
  remove(handle);
  const std::string ref(Username(username).ref);
  Holder& holder = by_id_.try_emplace(client_id, Holder{ref}).first->second;
  if (holder.ref != ref) return false;
  by_handle_.emplace(handle, Connection{client_id, username});
  ++holder.connections;
  return true;
}

void Connections::remove(Handle handle) {
  const auto found = by_handle_.find(handle);
  if (found == by_handle_.end()) return;
  const std::string& id = found->second.client_id;
  if (--by_id_.at(id).connections == 0) by_id_.erase(id);
  by_handle_.erase(found);
}

std::vector<std::string> Connections::ids_where(
    const std::function<bool(const Username&)>& holds) const {
  std::vector<std::string> ids;
  for (const auto& [handle, connection] : by_handle_) {
    if (holds(Username(connection.username))) ids.push_back(connection.client_id);
  }
  return ids;
}

}  // namespace ambit::broker
