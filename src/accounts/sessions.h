// A session is a token that a sign-in makes. Each step of the sign-in replaces it.
#pragma once

#include <chrono>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "accounts/account.h"
#include "accounts/accounts.h"

namespace ambit::accounts {

using service::Step;

inline constexpr std::chrono::hours kSessionLife{24};
// For a sign-in's further steps, and for changing a second factor after it.
inline constexpr std::chrono::minutes kRecentSignIn{15};
inline constexpr std::size_t kSessionsPerPerson = 100;

struct SignedIn {
  service::TokenInfo session;
  // What its holder sends.
  std::string token;
};

// A session for a person who has just shown a first factor. `mfa` is the provider's word.
service::TokenInfo first_session(const std::string& principal, const Client& client, Time now,
                                 std::string provider = {}, bool mfa = false);

// Opens one like `model` with the next step that the account then lacks, and records the event.
// It closes `model` itself if that is stored, and the person's that have run out.
SignedIn open_session(const Accounts& accounts, service::Transaction& transaction,
                      const Account& account, service::TokenInfo model, service::Event event);
// The id of the client's earlier session, if it is stored.
std::vector<std::string> earlier_session(const service::Version& version, const Client& client);

// The ids of all that the principal has.
std::vector<std::string> sessions_of(const service::Version& version, const std::string& principal);

// Throws unless the credential is a session that is still stored, and is at one of these steps.
void require_session(const service::Version& version, const service::TokenInfo& credential,
                     std::initializer_list<Step> steps);
void require_recent_sign_in(const service::TokenInfo& session, Time now);
// Why a session at that step is good for nothing else.
[[noreturn]] void refuse_unfinished(Step step);

void sign_out(Accounts& accounts, const service::TokenInfo& session);
// Ends the session with that id; without one, all of the principal's but `spared`.
std::size_t end_sessions(Accounts& accounts, const admin::Caller& caller,
                         const std::optional<std::string>& id, const std::string& principal,
                         const std::string& spared);

}  // namespace ambit::accounts
