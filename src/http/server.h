#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "http/address.h"
#include "http/api.h"
#include "http/limits.h"
#include "http/tls.h"

namespace ambit::http {

struct ServerSettings {
  Address listen{};
  std::size_t threads = 1;
  std::optional<TlsFiles> tls{};
  Limits limits{};
};

// Accepts connections and deals them out to threads, each with an event loop of its own.
// It takes over SIGTERM and SIGINT, and raises the process's limit on open files.
class Server {
 public:
  // Starts to listen. Throws std::runtime_error if the address or the TLS files cannot be used.
  explicit Server(const ServerSettings& settings);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  // The host as it was given, and the port that it has.
  Address address() const;
  bool listens_on_every_interface() const;
  bool listens_on_loopback() const;

  // Calls `on_ready` once its threads run, and serves until either signal. After
  // Limits::drain_time it then stops accepting, and returns when the requests in flight are
  // answered, at Limits::stop_time, or at a second signal. Call it once.
  void run(const Api& api, const std::function<void()>& on_ready);

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace ambit::http
