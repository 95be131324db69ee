#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "identity.h"

namespace ambit::broker {

// The clients that came with a token and are still connected, by the broker's handle.
class Connections {
 public:
  using Handle = const void*;

  // False, with nothing added, while another principal is connected under that id.
  bool add(Handle handle, const std::string& client_id, const std::string& username);
  void remove(Handle handle);
  std::size_t size() const noexcept { return by_handle_.size(); }

  // The ids of those for whose username it holds.
  std::vector<std::string> ids_where(const std::function<bool(const Username&)>& holds) const;

 private:
  struct Connection {
    std::string client_id;
    std::string username;
  };
  struct Holder {
    std::string ref;
    // There are two while one takes over from the other.
    std::size_t connections = 0;
  };

  std::unordered_map<Handle, Connection> by_handle_;
  std::unordered_map<std::string, Holder> by_id_;
};

}  // namespace ambit::broker
