#include "accounts/second_factor.h"

#include "accounts/crypto/totp.h"
#include "accounts/failure.h"
#include "admin/people.h"
#include "service/secrets.h"

namespace ambit::accounts {
namespace {

using service::TokenInfo;
using service::Transaction;

constexpr std::size_t kRecoveryCodes = 10;
// Of an account's name in the QR code.
constexpr std::size_t kLabelBytes = 256;

Account own_account(Transaction& transaction, const TokenInfo& session) {
  require_session(transaction.version(), session, {Step::kDone, Step::kEnrolment});
  require_recent_sign_in(session, transaction.now());
  return Account::of(transaction.reader(), session.principal);
}

void require_factor(const Account& account) {
  if (!account.has_factor())
    throw conflict("no_second_factor", "The account has no second factor.");
}

std::vector<std::string> draw_recovery_codes(Account& account) {
  std::vector<std::string> codes;
  account.recovery_codes.clear();
  while (codes.size() < kRecoveryCodes) {
    account.recovery_codes.push_back(
        service::hex_hash_of(tidied_code(codes.emplace_back(new_recovery_code()))));
  }
  return codes;
}

}  // namespace

Offer offer_factor(Accounts& accounts, const TokenInfo& session) {
  const std::string seed = new_seed();
  std::string name;
  accounts.node.transact({}, [&](Transaction& transaction) {
    Account account = own_account(transaction, session);
    account.offered_seed = accounts.vault.seal(transaction, seed, account.seed_place());
    account.save(transaction);
    const engine::State& state = transaction.state();
    const std::string* email = admin::email_of(state, state.find(session.principal));
    name = email ? *email : std::string(Ref(session.principal).id);
  });
  const std::string uri =
      totp_uri(seed, accounts.settings.label, name.size() <= kLabelBytes ? name : "account");
  return {to_base32(seed), uri, qr_svg(uri)};
}

Enrolled confirm_factor(Accounts& accounts, const TokenInfo& session, std::string_view code) {
  Enrolled enrolled;
  accounts.node.transact({}, [&](Transaction& transaction) {
    Account account = own_account(transaction, session);
    const auto seed = accounts.vault.open(account.offered_seed, account.seed_place());
    if (!seed)
      throw conflict("no_second_factor", "First `POST /v1/me/second-factor` for a secret.");
    const std::optional<std::int64_t> step =
        find_step(*seed, tidied_code(code), transaction.now(), 0);
    if (!step) throw invalid("wrong_code", "The code is wrong. Check the authenticator's clock.");
    account.seed = std::exchange(account.offered_seed, {});
    account.step = *step;
    account.wrong_codes = {};
    enrolled.recovery_codes = draw_recovery_codes(account);
    account.save(transaction);
    TokenInfo model = session;
    model.mfa = true;
    enrolled.signed_in =
        open_session(accounts, transaction, account, std::move(model),
                     {.name = "second_factor_enrolled",
                      .closed = sessions_of(transaction.version(), session.principal)});
  });
  return enrolled;
}

std::vector<std::string> renew_recovery_codes(Accounts& accounts, const TokenInfo& session) {
  std::vector<std::string> codes;
  accounts.node.transact({}, [&](Transaction& transaction) {
    Account account = own_account(transaction, session);
    require_factor(account);
    codes = draw_recovery_codes(account);
    account.save(transaction);
    transaction.record({"recovery_codes_renewed", session.principal, {session.principal}});
  });
  return codes;
}

void remove_own_factor(Accounts& accounts, const TokenInfo& session) {
  accounts.node.transact({}, [&](Transaction& transaction) {
    own_account(transaction, session);
    remove_factor(transaction, session.principal, session.principal);
  });
}

void remove_factor(Transaction& transaction, const std::string& principal,
                   const std::string& actor) {
  Account account = Account::of(transaction.reader(), principal);
  require_factor(account);
  account.seed = account.offered_seed = "";
  account.recovery_codes.clear();
  account.must_change = account.must_change || account.is_short;
  account.save(transaction);
  transaction.record({.name = "second_factor_removed",
                      .actor = actor,
                      .about = {principal},
                      .closed = sessions_of(transaction.version(), principal)});
}

}  // namespace ambit::accounts
