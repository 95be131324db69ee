#include "accounts/credentials.h"

#include <fmt/format.h>

#include "accounts/account.h"
#include "accounts/failure.h"
#include "admin/people.h"
#include "admin/plan.h"
#include "model/text.h"
#include "service/links.h"
#include "service/suspensions.h"

namespace ambit::accounts {
namespace {

bool is_still_entitled(const engine::State& state, const service::LinkTerms& link, Time now) try {
  if (link.is_first) {
    return link.maker.is_operator || (state.find(link.maker.ref) != engine::kNoEntity &&
                                      !service::is_suspended(state, link.maker.ref));
  }
  admin::require_credentials(state, link.owner, link.maker, now, "");
  return true;
} catch (const admin::Refusal&) {
  return false;
}

// The account may have risen above whoever made the link.
std::string holder_in(store::Reader& reader, const engine::State& state, std::string_view token,
                      Time now) {
  std::optional<service::LinkTerms> link = service::find_link(reader, token, now);
  if (link && is_still_entitled(state, *link, now)) return std::move(link->owner);
  throw invalid(
      "invalid_link",
      "The link was used or replaced, or has run out. Ask your administrator for a new one.");
}

}  // namespace

void require_charge_of(const service::Transaction& transaction, const admin::Caller& caller,
                       const std::string& principal, std::string_view deed) {
  const engine::State& state = transaction.state();
  // A stolen session or token would otherwise need neither the password nor the second factor.
  if (principal == caller.ref) {
    throw conflict("own_account",
                   "This is for another's account. Your own has its routes under `/v1/me`.");
  }
  admin::require_credentials(state, principal, caller, transaction.now(),
                             fmt::format("{} {}", deed, model::quote(principal)));
  if (admin::is_person(state, state.find(principal))) return;
  throw invalid("invalid_request",
                fmt::format("{} has no account: only a principal whose type has the `unique` "
                            "attribute `email` has one.",
                            model::quote(principal)));
}

service::Link give_link(service::Transaction& transaction, const admin::Caller& caller,
                        const std::string& principal) {
  require_charge_of(transaction, caller, principal, "make a link for");
  if (service::is_suspended(transaction.state(), principal))
    throw conflict("suspended", model::quote(principal) + " is suspended. Resume it first.");
  transaction.record({"link_made", caller.ref, {principal}});
  return service::issue_link(transaction, principal, caller);
}

std::string link_holder(service::Node& node, std::string_view token) {
  const Snapshot snapshot = node.latest()->snapshot;
  std::string holder;
  node.read([&](store::Reader& reader) {
    holder = holder_in(reader, snapshot.state(), token, node.now());
  });
  return holder;
}

std::string take_link(service::Transaction& transaction, std::string_view token) {
  std::string holder =
      holder_in(transaction.reader(), transaction.state(), token, transaction.now());
  service::drop_link(transaction, holder);
  return holder;
}

model::JsonObject account_json(store::Reader& reader, const std::string& principal, Time now) {
  const Account account = Account::of(reader, principal);
  model::JsonObject object;
  object.add("password", !account.password.empty()).add("must_change", account.must_change);
  object.add("second_factor", account.has_factor());
  object.add("recovery_codes", account.recovery_codes.size());
  Value::List identities;
  for (const Identity& identity : identities_of(reader, principal))
    identities.emplace_back(Properties{{"issuer", identity.issuer}, {"subject", identity.subject}});
  object.add("identities", std::move(identities));
  if (const std::optional<Time> expiry = service::link_expiry(reader, principal, now))
    object.add("link_expires", format_time(*expiry));
  return object;
}

}  // namespace ambit::accounts
