// The staff's way into a scope whose administrators are gone. Each throws admin::Refusal.
#pragma once

#include "accounts/support/pass.h"

namespace ambit::accounts {

inline constexpr std::size_t kReasonBytes = 1000;

// The scope's administrators are notified. The hours run from when it opens.
Pass request_emergency(service::Transaction& transaction, const admin::Caller& caller,
                       const std::string& scope, const std::string& reason,
                       std::chrono::hours hours, std::chrono::hours wait);

// By the scope's administrators, or the operator.
Pass approve_emergency(service::Transaction& transaction, const admin::Caller& caller,
                       std::string_view id);
Pass refuse_emergency(service::Transaction& transaction, const admin::Caller& caller,
                      std::string_view id);
// Also by any of the staff, and whether it waits or is open.
Pass end_emergency(service::Transaction& transaction, const admin::Caller& caller,
                   std::string_view id);

// For one whose time has come. If it cannot open, it is ended.
void open_unanswered(service::Node& node, const std::string& id);

}  // namespace ambit::accounts
