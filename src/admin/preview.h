// Who would gain and who would lose which actions on which resources.
#pragma once

#include <span>
#include <string>

#include "admin/caller.h"
#include "engine/state.h"
#include "model/edit.h"

namespace ambit::admin {

struct Preview {};

// `edits` are all the records that differ between the two states. It tells `viewer` nothing of
// records that they may not see.
Preview preview(const engine::State& before, const engine::State& after,
                std::span<const model::Edit> edits, const Caller& viewer, Time now);

std::string to_json(const Preview& preview);
// For a terminal.
std::string to_text(const Preview& preview);

}  // namespace ambit::admin
