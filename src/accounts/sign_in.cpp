#include "accounts/sign_in.h"

#include <fmt/format.h>

#include <algorithm>

#include "accounts/crypto/password.h"
#include "accounts/crypto/totp.h"
#include "accounts/failure.h"
#include "admin/people.h"
#include "model/text.h"
#include "service/secrets.h"
#include "service/suspensions.h"

namespace ambit::accounts {
namespace {

using service::Transaction;

// One for each type of person, since an email is unique only within its type. One with no
// principal stands for nobody.
std::vector<Account> candidates_for(service::Node& node, const engine::State& state,
                                    std::string_view login) {
  std::vector<Account> candidates;
  node.read([&](store::Reader& reader) {
    for (const model::Type& type : state.schema->types()) {
      if (!admin::is_person(type)) continue;
      const engine::EntityId id = admin::find_person(state, type, login);
      candidates.push_back(
          Account::of(reader, id == engine::kNoEntity ? "" : state.ref(id).to_string()));
    }
  });
  return candidates;
}

// A network that the account knows has a count of its own, which no stranger elsewhere can raise.
std::vector<Throttle::Key> keys_for(const engine::State& state,
                                    const std::vector<Account>& candidates, std::string_view login,
                                    const Client& client) {
  // Refs that differ in case are different accounts, and a success of one must not clear another.
  const bool is_ref =
      state.schema->find(Ref(login).type) != model::kNoType && !Ref(login).id.empty();
  const std::string name =
      is_ref ? "ref " + std::string(login) : "email " + model::fold_case(login);
  const auto vouches = [&](const Account& account) { return account.knows(client.network); };
  if (std::ranges::any_of(candidates, vouches))
    return {{client.network + " " + name, kWithAnAccount}};
  return {{name, kWithAnAccount}, {"network " + client.network, kWithAnAddress}};
}

// Nothing if the account changed while its password was compared.
std::optional<SignedIn> admit(Accounts& accounts, const Account& compared, const Client& client) {
  std::optional<SignedIn> result;
  accounts.node.transact({}, [&](Transaction& transaction) {
    Account account = Account::of(transaction.reader(), compared.principal);
    if (account.password != compared.password ||
        service::is_suspended(transaction.state(), account.principal))
      return;
    if (!account.has_factor()) account.learn(client.network);
    account.save(transaction);
    result = open_session(accounts, transaction, account,
                          first_session(account.principal, client, transaction.now()),
                          {.name = account.has_factor() ? "code_asked" : "signed_in",
                           .detail = "with a password, from " + client.address,
                           .closed = earlier_session(transaction.version(), client)});
  });
  return result;
}

// What kind of code it was, or null. It is then used up.
const char* take_code(const Accounts& accounts, Account& account, const std::string& code,
                      Time now) {
  if (std::erase(account.recovery_codes, service::hex_hash_of(code)) > 0) return "a recovery code";
  const std::optional<std::string> seed = accounts.vault.open(account.seed, account.seed_place());
  if (!seed) {
    throw Failure(Failure::Kind::kUnavailable, "secret_key_missing",
                  "The server has lost the key of your authenticator. Use a recovery code.");
  }
  const std::optional<std::int64_t> step = find_step(*seed, code, now, account.step);
  if (!step) return nullptr;
  account.step = *step;
  return "an authenticator's code";
}

}  // namespace

SignedIn sign_in(Accounts& accounts, std::string_view login, std::string_view password,
                 const Client& client) {
  const Snapshot snapshot = accounts.node.latest()->snapshot;
  const std::vector<Account> candidates = candidates_for(accounts.node, snapshot.state(), login);
  const std::vector<Throttle::Key> keys = keys_for(snapshot.state(), candidates, login, client);
  accounts.throttle->charge(keys, accounts.node.now());
  // The typed email is not logged: it may be a password in the wrong field.
  service::Event failure{.name = "sign_in_failed",
                         .detail = "an unknown account, from " + client.address,
                         .refusal = "wrong_credentials"};
  std::vector<const Account*> matches;
  for (const Account& account : candidates) {
    if (matches_password(account.password, password)) matches.push_back(&account);
    if (account.principal.empty()) continue;
    failure.about.push_back(account.principal);
    failure.detail = "a wrong password or a suspended account, from " + client.address;
  }
  for (const Account* account : matches) {
    std::optional<SignedIn> result = admit(accounts, *account, client);
    if (!result) continue;
    // With a namesake, the count may be of guesses at the other's password.
    if (failure.about.size() == 1) accounts.throttle->forgive(keys.front());
    for (const Throttle::Key& key : keys) accounts.throttle->refund(key);
    return std::move(*result);
  }
  accounts.log_failure(std::move(failure));
  throw Failure(Failure::Kind::kNotSignedIn, "wrong_credentials",
                "The email or the password is wrong, or the account is suspended.");
}

SignedIn sign_in_as_persona(Accounts& accounts, std::string_view token, const Client& client) {
  const auto dead_link = [] {
    return admin::Refusal(
        admin::Refusal::Kind::kInvalid, "invalid_link",
        "This sample link is used up or unknown. Start the server again for new ones.", {});
  };
  const std::optional<std::string> principal = accounts.sample_links.take(token);
  if (!principal) throw dead_link();
  SignedIn result;
  accounts.node.transact({}, [&](Transaction& transaction) {
    const engine::State& state = transaction.state();
    if (!admin::is_person(state, state.find(*principal)) ||
        service::is_suspended(state, *principal))
      throw dead_link();
    result = open_session(accounts, transaction, Account::of(transaction.reader(), *principal),
                          first_session(*principal, client, transaction.now(), {}, true),
                          {.name = "signed_in",
                           .detail = "with a sample link, from " + client.address,
                           .closed = earlier_session(transaction.version(), client)});
  });
  return result;
}

SignedIn give_code(Accounts& accounts, const service::TokenInfo& session, std::string_view code,
                   const Client& client) {
  std::optional<SignedIn> result;
  accounts.node.transact({}, [&](Transaction& transaction) {
    require_session(transaction.version(), session, {Step::kCode});
    const Time now = transaction.now();
    Account account = Account::of(transaction.reader(), session.principal);
    const std::string tidied = tidied_code(code);
    // A recovery code cannot be guessed, so a thief's wrong codes need not hold it up.
    if (std::ranges::count(account.recovery_codes, service::hex_hash_of(tidied)) == 0)
      account.wrong_codes.require_patience(kWithAnAccount, now);
    const char* kind = take_code(accounts, account, tidied, now);
    if (!kind) {
      account.wrong_codes.add(kWithAnAccount, now);
      account.save(transaction);
      return transaction.record({.name = "sign_in_failed",
                                 .actor = std::string(service::kAnonymous),
                                 .about = {account.principal},
                                 .detail = "a wrong or used code, from " + client.address,
                                 .refusal = "wrong_code"});
    }
    account.wrong_codes = {};
    account.learn(client.network);
    account.save(transaction);
    service::TokenInfo model = session;
    model.mfa = true;
    result = open_session(
        accounts, transaction, account, std::move(model),
        {.name = "signed_in", .detail = fmt::format("with {}, from {}", kind, client.address)});
  });
  if (result) return std::move(*result);
  throw Failure(Failure::Kind::kNotSignedIn, "wrong_code",
                "The code is wrong, or was used before.");
}

}  // namespace ambit::accounts
