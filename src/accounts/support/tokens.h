// A scope's invitation to the platform's staff. Each throws admin::Refusal.
#pragma once

#include "accounts/support/pass.h"
#include "accounts/vault.h"

namespace ambit::accounts {

struct Invitation {
  Pass pass;
  std::string token;
};

// The hours run from now. Every administrator of the platform is notified.
Invitation issue_support_token(service::Transaction& transaction, const Vault& vault,
                               const admin::Caller& caller, const std::string& scope,
                               std::chrono::hours hours);
Pass activate_support_token(service::Transaction& transaction, const admin::Caller& caller,
                            std::string_view token);
// By the scope, or by its holder.
Pass revoke_support_token(service::Transaction& transaction, const admin::Caller& caller,
                          std::string_view id);

// The token itself, for a notification. Nothing once it can no longer be activated.
std::optional<std::string> waiting_token(store::Reader& reader, const Vault& vault,
                                         std::string_view id, Time now);

}  // namespace ambit::accounts
