#include "accounts/passwords.h"

#include "accounts/credentials.h"
#include "accounts/crypto/password.h"
#include "accounts/failure.h"
#include "accounts/set_up.h"
#include "admin/people.h"
#include "service/links.h"

namespace ambit::accounts {
namespace {

using service::Transaction;

// It is checked and hashed before the store is locked.
class NewPassword {
 public:
  NewPassword(service::Node& node, const std::string& principal, std::string_view password,
              std::string_view email = {}) {
    const std::shared_ptr<const service::Version> version = node.current();
    const engine::State& state = version->snapshot.state();
    std::vector<std::string> own_words{std::string(Ref(principal).id), std::string(email)};
    if (const std::string* stored = admin::email_of(state, state.find(principal)))
      own_words.back() = *stored;
    own_words.push_back(own_words.back().substr(0, own_words.back().find('@')));
    bool has_factor = false;
    node.read(
        [&](store::Reader& reader) { has_factor = Account::of(reader, principal).has_factor(); });
    require_good_password(password, has_factor, own_words);
    hash_ = hash_password(password);
    is_short_ = password_length(password) < kPasswordAlone;
  }

  Account set(Transaction& transaction, const std::string& principal, bool must_change) const {
    Account account = Account::of(transaction.reader(), principal);
    account.password = hash_;
    account.is_short = is_short_;
    account.must_change = must_change || (is_short_ && !account.has_factor());
    account.offered_seed.clear();
    account.save(transaction);
    service::drop_link(transaction, principal);
    return account;
  }

 private:
  std::string hash_;
  bool is_short_ = false;
};

void require_current(Accounts& accounts, const Account& account, std::string_view current) {
  const Throttle::Key key{"current " + account.principal, kWithAnAccount};
  accounts.throttle->charge({&key, 1}, accounts.node.now());
  if (matches_password(account.password, current)) return accounts.throttle->forgive(key);
  accounts.node.transact({}, [&](Transaction& transaction) {
    transaction.record({"password_change_failed",
                        account.principal,
                        {account.principal},
                        "the current password was wrong",
                        "wrong_password"});
  });
  throw invalid("wrong_password", "The current password is wrong.");
}

}  // namespace

SignedIn change_password(Accounts& accounts, const service::TokenInfo& session,
                         std::optional<std::string_view> current, std::string_view password) {
  require_session(*accounts.node.current(), session, {Step::kDone, Step::kNewPassword});
  Account before;
  accounts.node.read(
      [&](store::Reader& reader) { before = Account::of(reader, session.principal); });
  if (before.password.empty())
    throw conflict("no_password", "The account signs in through a provider, and has no password.");
  if (!current && session.session->next != Step::kNewPassword)
    throw invalid("missing_field", "`current` is required.");
  if (current) require_current(accounts, before, *current);
  const NewPassword fresh(accounts.node, session.principal, password);
  if (matches_password(before.password, password))
    throw invalid("weak_password", "The new password must differ from the current one.");

  SignedIn result;
  accounts.node.transact({}, [&](Transaction& transaction) {
    // Any other change of the password meanwhile has ended this session.
    require_session(transaction.version(), session, {Step::kDone, Step::kNewPassword});
    const Account account = fresh.set(transaction, session.principal, false);
    result = open_session(accounts, transaction, account, session,
                          {.name = "password_changed",
                           .closed = sessions_of(transaction.version(), session.principal)});
  });
  return result;
}

void give_password(Accounts& accounts, const admin::Caller& caller, const std::string& principal,
                   std::string_view password) {
  const auto judge = [&](Transaction& transaction) {
    require_charge_of(transaction, caller, principal, "give a password to");
  };
  // First, since what is wrong with a password tells of the account.
  accounts.node.transact(caller, judge);
  const NewPassword fresh(accounts.node, principal, password);
  accounts.node.transact(caller, [&](Transaction& transaction) {
    judge(transaction);
    fresh.set(transaction, principal, true);
    drop_identities(transaction, principal);
    transaction.record({.name = "password_given",
                        .actor = caller.ref,
                        .about = {principal},
                        .closed = sessions_of(transaction.version(), principal)});
  });
}

std::string redeem_link(Accounts& accounts, std::string_view token, std::string_view password,
                        std::string_view email, const Client& client) {
  std::string principal = link_holder(accounts.node, token);
  const NewPassword fresh(accounts.node, principal, password, email);
  accounts.node.transact({}, [&](Transaction& transaction) {
    principal = take_link(transaction, token);
    if (principal == model::kRootRef) principal = create_administrator(transaction, email);
    Account account = fresh.set(transaction, principal, false);
    account.learn(client.network);
    account.save(transaction);
    drop_identities(transaction, principal);
    transaction.record({.name = "link_used",
                        .actor = principal,
                        .about = {principal},
                        .detail = "to set a password, from " + client.address,
                        .closed = sessions_of(transaction.version(), principal)});
  });
  return principal;
}

}  // namespace ambit::accounts
