#pragma once

#include <optional>
#include <span>
#include <string>

#include "admin/caller.h"
#include "ambit/snapshot.h"
#include "model/edit.h"

namespace ambit::testing {

// Some access that the change created, although the caller neither held it nor was entrusted with
// it. It asks every question of both states, now and later, and shares nothing with `admin::plan`.
std::optional<std::string> find_escalation(const Snapshot& before, const Snapshot& after,
                                           std::span<const model::Edit> edits,
                                           const admin::Caller& caller);

}  // namespace ambit::testing
