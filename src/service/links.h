// Activation and reset links. A person has at most one, and only its hash is kept.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "service/node.h"
#include "store/store.h"

namespace ambit::service {

inline constexpr std::chrono::hours kLinkLife{24};

// It replaces the principal's earlier one. A `maker` is one whose right must last until it is used.
Link issue_link(Transaction& transaction, const std::string& principal,
                const admin::Caller& maker = admin::Caller::the_operator());
// For one whom `creator` has just made. It takes no right, but the creator must stay, unsuspended.
Link issue_first_link(Transaction& transaction, const std::string& principal,
                      const admin::Caller& creator);
void drop_link(Transaction& transaction, const std::string& principal);

struct LinkTerms {
  std::string owner;
  admin::Caller maker;
  bool is_first = false;
};

// Nothing unless it is live.
std::optional<LinkTerms> find_link(store::Reader& reader, std::string_view token, Time now);
// When the principal's live one ends.
std::optional<Time> link_expiry(store::Reader& reader, const std::string& principal, Time now);

}  // namespace ambit::service
