#include "accounts/support/tokens.h"

#include <fmt/format.h>

#include "accounts/failure.h"
#include "accounts/notifications.h"
#include "accounts/support/access.h"
#include "admin/people.h"
#include "admin/plan.h"
#include "admin/rights/standing.h"
#include "model/text.h"
#include "model/whole_seconds.h"
#include "service/secrets.h"

namespace ambit::accounts {
namespace {

using service::Transaction;

constexpr Pass::Kind kSupportToken = Pass::Kind::kSupportToken;
// The id follows, and then the secret.
constexpr std::string_view kPrefix = "ambitsupport_";

std::string place_of(const Pass& pass) { return "support " + pass.id; }

void record(Transaction& transaction, std::string name, const admin::Caller& caller,
            const Pass& pass) {
  transaction.record(
      {std::move(name),
       caller.ref,
       {pass.scope},
       fmt::format("support token {}, until {}", pass.id, format_time(pass.expires))});
}

}  // namespace

Invitation issue_support_token(Transaction& transaction, const Vault& vault,
                               const admin::Caller& caller, const std::string& scope,
                               std::chrono::hours hours) {
  const Time now = transaction.now();
  const engine::EntityId id = require_inviter(transaction, caller, scope, "invite support");
  require_room(transaction, kSupportToken, scope, hours);
  Pass pass{kSupportToken, service::random_id(), scope, caller.ref, now};
  pass.expires = now + hours;
  const admin::Standing at_its_end(transaction.state(), caller, pass.expires - Time::duration(1));
  if (!at_its_end.may("invite_support", id))
    throw invalid("invalid_field",
                  "`hours` must end before your own right to invite support does.");
  std::string token = fmt::format("{}{}_{}", kPrefix, pass.id, service::random_secret());
  pass.hash = service::hex_hash_of(token);
  pass.sealed = vault.seal(transaction, token, place_of(pass));
  pass.save(transaction);
  record(transaction, "support_invited", caller, pass);
  notify(transaction,
         admin::who_may(transaction.version().snapshot, "administer", model::kRootRef, now),
         {"support_invited",
          fmt::format("{} invites support into {} until {}.", caller.ref, scope,
                      model::to_the_second(pass.expires)),
          scope, pass.id});
  return {std::move(pass), std::move(token)};
}

Pass activate_support_token(Transaction& transaction, const admin::Caller& caller,
                            std::string_view token) {
  const std::string_view id = token.starts_with(kPrefix) ? token.substr(kPrefix.size()) : "";
  std::optional<Pass> pass =
      Pass::find(transaction.reader(), kSupportToken, id.substr(0, service::kIdDigits));
  if (pass && !service::same_secret(pass->hash, service::hex_hash_of(token))) pass.reset();
  require_administrator(transaction, caller, pass ? pass->scope : "", "activate a support token");
  if (!pass) {
    throw admin::Refusal::forbidden({.attempt = "activate a support token: there is no such token",
                                     .scopes = {std::string(model::kRootRef)}});
  }
  const engine::State& state = transaction.state();
  const admin::Caller inviter{.ref = pass->created_by, .mfa = true};
  if (pass->state_at(transaction.now()) != Pass::State::kWaiting ||
      !admin::Standing(state, inviter, transaction.now())
           .may("invite_support", state.find(pass->scope))) {
    throw admin::Refusal(
        admin::Refusal::Kind::kConflict, "token_used",
        "The support token was used or revoked, or it or its maker's right has run out.",
        {.attempt = fmt::format("activate support token {}: it is spent", pass->id),
         .scopes = admin::audit_scopes(state, state.find(pass->scope))});
  }
  pass->give_to(transaction.reader(), caller.ref);
  open_access(transaction, *pass, caller.ref);
  record(transaction, "support_activated", caller, *pass);
  notify(transaction, inviters_of(transaction, pass->scope),
         {"support_activated", fmt::format("{} has support access to {}.", caller.ref, pass->scope),
          pass->scope, pass->id});
  return std::move(*pass);
}

Pass revoke_support_token(Transaction& transaction, const admin::Caller& caller,
                          std::string_view id) {
  std::optional<Pass> pass = Pass::find(transaction.reader(), kSupportToken, id);
  if (!pass) throw admin::Refusal::forbidden({});
  const std::string holder = pass->present_holder(transaction.reader());
  if (!caller.is_operator && holder != caller.ref)
    require_inviter(transaction, caller, pass->scope, "revoke a support token");
  if (pass->state_at(transaction.now()) > Pass::State::kOpen) return std::move(*pass);
  end_access(transaction, *pass, caller.ref);
  record(transaction, "support_revoked", caller, *pass);
  if (holder != caller.ref) {
    notify(transaction, {holder},
           {"support_revoked", fmt::format("Your support access to {} was revoked.", pass->scope),
            pass->scope, pass->id});
  }
  return std::move(*pass);
}

std::optional<std::string> waiting_token(store::Reader& reader, const Vault& vault,
                                         std::string_view id, Time now) {
  const std::optional<Pass> pass = Pass::find(reader, kSupportToken, id);
  if (!pass || pass->state_at(now) != Pass::State::kWaiting) return std::nullopt;
  return vault.open(pass->sealed, place_of(*pass));
}

}  // namespace ambit::accounts
