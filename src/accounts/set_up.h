// How a store gets its first administrator. There is no default account.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "service/transaction.h"

namespace ambit::accounts {

// The people who, with a second factor, have `administer` at the platform.
std::vector<std::string> administrators(const Snapshot& snapshot, Time now);

// Once in a store's life, unless an administrator can sign in: a link for the first of them, or
// else `founding_link`.
std::optional<service::Link> first_link(service::Node& node);

// A link that is the platform's, and creates an administrator. Nothing if there is one, or if the
// model has no person and role for it.
std::optional<service::Link> founding_link(service::Transaction& transaction);
// For that link. Returns the new ref, or throws admin::Refusal.
std::string create_administrator(service::Transaction& transaction, std::string_view email);

}  // namespace ambit::accounts
