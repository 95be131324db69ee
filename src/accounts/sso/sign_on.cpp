#include "accounts/sso/sign_on.h"

#include <fmt/format.h>

#include "accounts/credentials.h"
#include "accounts/failure.h"
#include "accounts/sso/fetch.h"
#include "accounts/sso/provisioning.h"
#include "model/text.h"
#include "service/secrets.h"
#include "service/suspensions.h"

namespace ambit::accounts::sso {
namespace {

using service::JsonRecord;
using service::Transaction;

std::string place_of(const Provider& provider) { return "sign-on " + provider.settings.name; }

JsonRecord open_cookie(const Accounts& accounts, const Provider& provider, const Return& back) {
  const std::optional<JsonRecord> kept =
      JsonRecord::parse(accounts.vault.open(back.cookie, place_of(provider)).value_or(""));
  if (kept && service::same_secret(kept->text("state"), back.state) &&
      kept->time("expires") > accounts.node.now())
    return *kept;
  throw Failure(Failure::Kind::kNotSignedIn, "sign_on_failed",
                "This sign-on was not started in this browser, or took too long. Start it again.");
}

// The provider's word for a second factor would stand in for the account's own.
void require_no_factor(store::Reader& reader, const std::string& principal) {
  if (!Account::of(reader, principal).has_factor()) return;
  throw conflict(
      "conflict",
      "The account has a second factor, which a link must not get round. Set a password, "
      "or have the factor removed first.");
}

// Whoever had the link may have set up ways in of their own, so all of them end.
std::string adopt(Transaction& transaction, const std::string& link, const Identity& identity) {
  std::string principal = take_link(transaction, link);
  require_no_factor(transaction.reader(), principal);
  drop_identities(transaction, principal);
  add_identity(transaction, principal, identity);
  Account account = Account::of(transaction.reader(), principal);
  account.password = account.offered_seed = "";
  account.must_change = account.is_short = false;
  account.save(transaction);
  transaction.record({.name = "link_used",
                      .actor = principal,
                      .about = {principal},
                      .detail = "to sign in through " + identity.issuer,
                      .closed = sessions_of(transaction.version(), principal)});
  model::Change change;
  const model::Position at{change.diagnostics.add_file("the link")};
  for (const service::TokenInfo& token : transaction.version().tokens_of(principal))
    change.remove.tokens.push_back({token.id, at});
  transaction.change(std::move(change), admin::Caller::on_behalf_of(principal));
  return principal;
}

SignedIn admit(Accounts& accounts, const Settings& settings, const Person& person,
               const std::string& link, const Client& client, std::string& principal) {
  const Identity identity{settings.issuer, person.subject};
  SignedIn result;
  accounts.node.transact({}, [&](Transaction& transaction) {
    principal = link.empty() ? owner_of(transaction.reader(), identity)
                             : adopt(transaction, link, identity);
    if (principal.empty()) {
      principal = create_person(transaction, settings, person);
      add_identity(transaction, principal, identity);
    }
    if (service::is_suspended(transaction.state(), principal))
      throw Rejection("the account is suspended");
    align_groups(transaction, settings, principal, person.groups);
    const Account account = Account::of(transaction.reader(), principal);
    result =
        open_session(accounts, transaction, account,
                     first_session(principal, client, transaction.now(), settings.name, person.mfa),
                     {.name = account.has_factor() && !person.mfa ? "code_asked" : "signed_in",
                      .detail = fmt::format("through {}, from {}", settings.name, client.address),
                      .closed = earlier_session(transaction.version(), client)});
  });
  return result;
}

}  // namespace

Provider& provider_named(const Accounts& accounts, std::string_view name) {
  for (const std::shared_ptr<Provider>& provider : accounts.settings.providers) {
    if (provider->settings.name == name) return *provider;
  }
  throw invalid(
      "invalid_parameter",
      fmt::format("There is no provider {}; `GET /v1/sso` lists them.", model::quote(name)));
}

Departure start_sign_on(Accounts& accounts, Provider& provider, const Errand& errand) {
  if (!errand.link.empty()) {
    const std::string holder = link_holder(accounts.node, errand.link);
    if (holder == model::kRootRef)
      throw invalid("invalid_link", "This link creates the first administrator, with a password.");
    accounts.node.read([&](store::Reader& reader) { require_no_factor(reader, holder); });
  }
  const Time now = accounts.node.now();
  const Attempt attempt{errand.redirect_uri, service::random_secret(), service::random_secret(),
                        service::random_secret()};
  const Properties kept{{"redirect_uri", attempt.redirect_uri},
                        {"state", attempt.state},
                        {"nonce", attempt.nonce},
                        {"verifier", attempt.verifier},
                        {"return_to", errand.return_to},
                        {"link", errand.link},
                        {"expires", format_time(now + kSignOnTime)}};
  return {provider.authorization_url(attempt, now),
          accounts.vault.key().seal(model::json_object(kept), place_of(provider))};
}

Arrival finish_sign_on(Accounts& accounts, Provider& provider, const Return& back,
                       const Client& client) {
  const JsonRecord kept = open_cookie(accounts, provider, back);
  const Settings& settings = provider.settings;
  const Throttle::Key key{"sign-on " + client.network, kWithAnAddress};
  accounts.throttle->charge({&key, 1}, accounts.node.now());
  std::string principal;
  try {
    if (!back.error.empty()) throw Rejection("the provider answered " + model::quote(back.error));
    if (!back.issuer.empty() && back.issuer != settings.issuer)
      throw Rejection("the answer is from another issuer");
    const Person person = provider.redeem(
        std::string(back.code),
        {kept.text("redirect_uri"), kept.text("state"), kept.text("nonce"), kept.text("verifier")},
        accounts.node.now());
    Arrival arrival{admit(accounts, settings, person, kept.text("link"), client, principal),
                    kept.text("return_to")};
    accounts.throttle->refund(key);
    return arrival;
  } catch (const Outage&) {
    accounts.throttle->refund(key);
    throw;
  } catch (const Rejection& rejection) {
    const bool is_stored =
        accounts.node.current()->snapshot.state().find(principal) != engine::kNoEntity;
    accounts.log_failure({.name = "sign_in_failed",
                          .about = is_stored ? std::vector{principal} : std::vector<std::string>(),
                          .detail = fmt::format("through {}, from {}: {}", settings.name,
                                                client.address, rejection.what()),
                          .refusal = "sign_on_failed"});
    throw Failure(Failure::Kind::kNotSignedIn, "sign_on_failed",
                  fmt::format("The sign-on failed: {}.", rejection.what()));
  }
}

}  // namespace ambit::accounts::sso
