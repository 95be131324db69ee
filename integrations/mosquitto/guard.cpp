#include "guard.h"

#include <fmt/format.h>
#include <mosquitto_plugin.h>

#include "model/clock.h"
#include "model/patterns.h"
#include "model/text.h"
#include "topic_access.h"

namespace ambit::broker {
namespace {

constexpr std::chrono::seconds kStartPatience{60};
constexpr std::chrono::milliseconds kSweepPause{500};
// A sweep of very many clients takes no more than one part in this many of the broker's time.
constexpr int kSweepShare = 50;
// Room for those that are offline, or came with a certificate.
constexpr std::size_t kOtherClients = 50'000;

std::string_view or_empty(const char* text) { return text ? text : ""; }

}  // namespace

void log_line(int level, const std::string& text) {
  mosquitto_log_printf(level, "ambit: %s", model::printable(text).c_str());
}

Guard::Guard(const Options& options) : follower_(options.source, options.max_staleness) {
  follower_.await_first_try(kStartPatience);
  log_news();
}

void Guard::log_news() {
  for (const follower::Report& report : follower_.take_reports())
    log_line(report.is_fault ? MOSQ_LOG_WARNING : MOSQ_LOG_NOTICE, report.text);
  const bool is_stale = follower_.current() == nullptr;
  if (std::exchange(was_stale_, is_stale) == is_stale) return;
  log_line(MOSQ_LOG_WARNING, is_stale ? "the facts are out of date, so nothing is allowed"
                                      : "the facts are up to date");
}

bool Guard::admit(mosquitto* client, const char* password) {
  const std::string login(or_empty(mosquitto_client_username(client)));
  if (const Username known(login); !known.token_id.empty()) {
    // It was let in before. An outage is no cause to drop it: meanwhile it can do nothing.
    const service::Version* version = follower_.last_known();
    return !version || identify(*version, known, system_time());
  }
  log_news();
  const std::string cause = refuse_newcomer(client, login, or_empty(password));
  if (cause.empty()) return true;
  log_line(
      MOSQ_LOG_NOTICE,
      fmt::format("refused {}: {}", model::quote(or_empty(mosquitto_client_id(client))), cause));
  return false;
}

std::string Guard::refuse_newcomer(mosquitto* client, std::string_view login,
                                   std::string_view password) {
  const service::Version* version = follower_.current();
  if (!version) return "the facts are out of date";
  const service::TokenInfo* token = authenticate(*version, login, password, system_time());
  if (!token) return "the password is no live token of the ref or email in the username";
  if (std::string cause = refuse_client_id(*version, client, *token); !cause.empty()) return cause;
  const std::string username = Username::of(*token);
  if (mosquitto_set_username(client, username.c_str()) != MOSQ_ERR_SUCCESS) return "out of memory";
  if (!connections_.add(client, std::string(or_empty(mosquitto_client_id(client))), username))
    return "another principal is connected under that client id";
  return {};
}

// The broker gives a session, and its queue, to whoever comes with its id.
std::string Guard::refuse_client_id(const service::Version& version, const mosquitto* client,
                                    const service::TokenInfo& token) {
  const std::optional<Ref> owner = owner_of(version, or_empty(mosquitto_client_id(client)));
  if (owner ? *owner == Ref(token.principal) : mosquitto_client_clean_session(client)) return {};
  return fmt::format("{}; use {} or {}",
                     owner ? "the client id is another principal's"
                           : "a lasting session needs a client id of the principal's own",
                     model::quote(token.principal), model::quote("LABEL@" + token.principal));
}

bool Guard::allows(const mosquitto_evt_acl_check& event) {
  if (event.access == MOSQ_ACL_UNSUBSCRIBE) return true;
  const service::Version* version = follower_.current();
  if (!version) return false;
  const char* username = mosquitto_client_username(event.client);
  if (!username) return false;
  const std::optional<Identity> who =
      known_.identify(*version, follower_.serial(), event.client, username,
                      (2 * connections_.size()) + kOtherClients);
  if (!who) return false;
  // Its id was never checked, so it may be in another's session.
  if (!who->has_token &&
      owner_of(*version, or_empty(mosquitto_client_id(event.client))) != Username(username).ref)
    return false;
  const std::string_view topic = or_empty(event.topic);
  switch (event.access) {
    case MOSQ_ACL_WRITE:
      if (!may_use_topic(*version, *who, model::kPublish, topic)) return false;
      if (event.qos == HeldMessages::kQos) held_.note(topic, username);
      return true;
    case MOSQ_ACL_READ:
      return may_use_topic(*version, *who, model::kReceive, topic) &&
             (event.qos != HeldMessages::kQos || may_be_released(*version, topic));
    case MOSQ_ACL_SUBSCRIBE:
      return may_subscribe(*version, *who, topic);
    default:
      return false;
  }
}

bool Guard::may_be_released(const service::Version& version, std::string_view topic) const {
  const std::string* username = held_.sender_of(topic);
  if (!username) return true;
  const std::optional<Identity> sender = identify(version, Username(*username), system_time());
  return sender && may_use_topic(version, *sender, model::kPublish, topic);
}

void Guard::tidy() {
  const std::chrono::nanoseconds start = since_boot();
  if (start < next_sweep_) return;
  log_news();
  std::vector<std::string> ended;
  if (const service::Version* version = follower_.last_known()) {
    const Time now = system_time();
    ended = connections_.ids_where(
        [&](const Username& username) { return !identify(*version, username, now); });
  }
  next_sweep_ =
      start + std::max<std::chrono::nanoseconds>(kSweepPause, (since_boot() - start) * kSweepShare);
  for (const std::string& id : ended) {
    log_line(MOSQ_LOG_NOTICE, fmt::format("disconnecting {}: its token has ended, or its principal "
                                          "is suspended",
                                          model::quote(id)));
    mosquitto_kick_client_by_clientid(id.c_str(), /*with_will=*/false);
  }
}

}  // namespace ambit::broker
