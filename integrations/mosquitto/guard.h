// Answers the broker's events. It is for the broker's thread alone.
#pragma once

#include <mosquitto.h>
#include <mosquitto_broker.h>

#include <chrono>
#include <string>

#include "connections.h"
#include "follower/follower.h"
#include "held_messages.h"
#include "known_clients.h"
#include "options.h"

namespace ambit::broker {

class Guard {
 public:
  // Waits for the first load, for a while.
  explicit Guard(const Options& options);

  // For a new client, and after SIGHUP for each that is there.
  bool admit(mosquitto* client, const char* password);
  bool allows(const mosquitto_evt_acl_check& event);
  void forget(const mosquitto* client) { connections_.remove(client); }
  // Logs, and disconnects those whose token has ended. No decision depends on it, since the broker
  // does not always call it.
  void tidy();

 private:
  // Each gives the cause of a refusal, or an empty text.
  std::string refuse_newcomer(mosquitto* client, std::string_view login, std::string_view password);
  static std::string refuse_client_id(const service::Version& version, const mosquitto* client,
                                      const service::TokenInfo& token);
  bool may_be_released(const service::Version& version, std::string_view topic) const;
  void log_news();

  follower::Follower follower_;
  Connections connections_;
  KnownClients known_;
  HeldMessages held_;
  bool was_stale_ = false;
  std::chrono::nanoseconds next_sweep_{};
};

void log_line(int level, const std::string& text);

}  // namespace ambit::broker
