#pragma once

#include <string_view>

#include "model/records.h"

namespace ambit::admin::impact {

// Each gives the identifying fields that the key of an edit holds.
model::GrantRecord grant_with_key(std::string_view key);
model::RuleRecord rule_with_key(std::string_view key);

}  // namespace ambit::admin::impact
