#include "accounts/support/emergencies.h"

#include <fmt/format.h>

#include <algorithm>

#include "accounts/failure.h"
#include "accounts/notifications.h"
#include "accounts/support/access.h"
#include "admin/rights/standing.h"
#include "model/text.h"
#include "model/whole_seconds.h"
#include "service/secrets.h"

namespace ambit::accounts {
namespace {

using model::to_the_second;
using service::Transaction;

constexpr Pass::Kind kEmergency = Pass::Kind::kEmergency;

// Both sides hear of every step, but for whoever took it.
void announce(Transaction& transaction, const Pass& pass, const std::string& name,
              const std::string& actor, const std::string& text) {
  transaction.record({name, actor, {pass.scope}, fmt::format("request {}: {}", pass.id, text)});
  std::vector<std::string> hearers = inviters_of(transaction, pass.scope);
  hearers.push_back(pass.present_holder(transaction.reader()));
  std::erase(hearers, actor);
  notify(transaction, hearers, {name, text, pass.scope, pass.id});
}

Pass find_request(Transaction& transaction, const admin::Caller& caller, std::string_view id) {
  if (std::optional<Pass> pass = Pass::find(transaction.reader(), kEmergency, id))
    return std::move(*pass);
  if (!caller.is_operator) throw admin::Refusal::forbidden({});
  throw invalid("invalid_request", "There is no emergency request " + model::quote(id) + ".");
}

Pass request_to_answer(Transaction& transaction, const admin::Caller& caller, std::string_view id) {
  Pass pass = find_request(transaction, caller, id);
  if (!caller.is_operator)
    require_inviter(transaction, caller, pass.scope, "answer an emergency request");
  if (pass.holder == caller.ref) throw conflict("conflict", "Nobody answers their own request.");
  if (pass.state == Pass::State::kWaiting) return pass;
  throw conflict("conflict", "The request is no longer waiting for an answer.");
}

void open(Transaction& transaction, Pass& pass, const std::string& actor) {
  if (!pass.is_held_by_staff(transaction.reader(), transaction.state(), transaction.now()))
    throw conflict("conflict", model::quote(pass.holder) + " no longer administers the platform.");
  pass.opens = transaction.now();
  pass.expires = pass.opens + pass.hours;
  open_access(transaction, pass, actor);
  announce(transaction, pass, "emergency_opened", actor,
           fmt::format("{} has emergency access to {} until {}.", pass.holder, pass.scope,
                       to_the_second(pass.expires)));
}

}  // namespace

Pass request_emergency(Transaction& transaction, const admin::Caller& caller,
                       const std::string& scope, const std::string& reason,
                       std::chrono::hours hours, std::chrono::hours wait) {
  require_administrator(transaction, caller, scope, "ask for emergency access");
  require_room(transaction, kEmergency, scope, hours);
  if (reason.find_first_not_of(" \t\r\n") == std::string::npos)
    throw invalid("invalid_field", "`reason` must say why; the scope's administrators read it.");
  if (std::ranges::any_of(
          Pass::all(transaction.reader(), kEmergency, scope), [&](const Pass& other) {
            return other.holder == caller.ref && other.state == Pass::State::kWaiting;
          }))
    throw conflict("conflict", "A request of yours for " + model::quote(scope) + " is waiting.");
  const Time now = transaction.now();
  Pass pass{kEmergency, service::random_id(), scope, caller.ref, now};
  pass.give_to(transaction.reader(), caller.ref);
  pass.reason = reason;
  pass.hours = hours;
  pass.opens = now + wait;
  pass.expires = pass.opens + hours;
  pass.save(transaction);
  announce(transaction, pass, "emergency_requested", caller.ref,
           fmt::format("{} asks for {} h of emergency access to {}. Unless it is refused, it opens "
                       "at {}. The reason: {}",
                       caller.ref, hours.count(), scope, to_the_second(pass.opens), reason));
  return pass;
}

Pass approve_emergency(Transaction& transaction, const admin::Caller& caller, std::string_view id) {
  Pass pass = request_to_answer(transaction, caller, id);
  open(transaction, pass, caller.ref);
  return pass;
}

Pass refuse_emergency(Transaction& transaction, const admin::Caller& caller, std::string_view id) {
  Pass pass = request_to_answer(transaction, caller, id);
  pass.state = Pass::State::kRefused;
  pass.save(transaction);
  announce(transaction, pass, "emergency_refused", caller.ref,
           fmt::format("The request of {} for {} was refused.", pass.holder, pass.scope));
  return pass;
}

Pass end_emergency(Transaction& transaction, const admin::Caller& caller, std::string_view id) {
  Pass pass = find_request(transaction, caller, id);
  if (!caller.is_operator && !admin::Standing(transaction.state(), caller, transaction.now())
                                  .may("administer", engine::kRoot))
    require_inviter(transaction, caller, pass.scope, "end emergency access");
  if (pass.state_at(transaction.now()) > Pass::State::kOpen) return pass;
  end_access(transaction, pass, caller.ref);
  announce(transaction, pass, "emergency_ended", caller.ref,
           fmt::format("The emergency access of {} to {} was ended.", pass.holder, pass.scope));
  return pass;
}

void open_unanswered(service::Node& node, const std::string& id) {
  const std::string actor(service::kServer);
  const auto if_waiting = [&](const std::function<void(Transaction&, Pass&)>& work) {
    node.transact(admin::Caller::on_behalf_of(actor), [&](Transaction& transaction) {
      std::optional<Pass> pass = Pass::find(transaction.reader(), kEmergency, id);
      if (pass && pass->state == Pass::State::kWaiting) work(transaction, *pass);
    });
  };
  try {
    if_waiting([&](Transaction& transaction, Pass& pass) { open(transaction, pass, actor); });
  } catch (const admin::Refusal& refusal) {
    if_waiting([&](Transaction& transaction, Pass& pass) {
      end_access(transaction, pass, actor);
      announce(transaction, pass, "emergency_ended", actor,
               fmt::format("The request for {} could not open. {}", pass.scope, refusal.what()));
    });
  }
}

}  // namespace ambit::accounts
