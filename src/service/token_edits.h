#pragma once

#include <memory>
#include <string>
#include <vector>

#include "admin/plan.h"
#include "service/node.h"
#include "service/tokens.h"

namespace ambit::service {

// What a change asks of tokens.
struct TokenRequests {
  explicit TokenRequests(const model::Change& change);

  std::vector<model::TokenRequest> wanted;
  std::vector<std::string> revoked_ids;
};

struct TokenChanges {
  // Ordered by id, and with hashes.
  std::vector<model::Edit> edits;
  std::vector<Outcome::IssuedToken> issued;
  std::shared_ptr<const Tokens> after;
};

// What an allowed change does to tokens, those that a deletion or a suspension ends included.
// Throws admin::Refusal.
TokenChanges plan_tokens(const Version& before, const admin::Plan& plan,
                         const TokenRequests& requests, const admin::Caller& caller, Time now);

}  // namespace ambit::service
