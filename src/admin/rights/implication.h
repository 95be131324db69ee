#pragma once

#include <array>

#include "model/condition.h"

namespace ambit::admin {

// The conditions under which a grant gives an action: its role's and its permission's. Null is
// none.
using Conditions = std::array<const model::Condition*, 2>;

// Whether `wanted` is true wherever those given are: each part that it joins with `&&` is a part of
// one of them. It may miss a subtler implication, which only refuses more.
bool implies(const Conditions& given, const model::Condition* wanted);

}  // namespace ambit::admin
