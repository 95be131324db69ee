// The principals who sign in, and those whom accounts must find.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ambit/snapshot.h"
#include "engine/state.h"

namespace ambit::admin {

// A principal type with the `unique` attribute `email`.
bool is_person(const model::Type& type);
// False for kNoEntity.
bool is_person(const engine::State& state, engine::EntityId id);

// Null if it has none, or is no principal.
const std::string* email_of(const engine::State& state, engine::EntityId id);
// The person of that type whose ref or email it is, or kNoEntity. `login` is valid UTF-8.
engine::EntityId find_person(const engine::State& state, const model::Type& type,
                             std::string_view login);

// The refs of the principals who, with a second factor, may do it.
std::vector<std::string> who_may(const Snapshot& snapshot, std::string_view action, Ref resource,
                                 Time now);

// Whether a live grant of theirs has a role whose `when` only a second factor would meet.
bool needs_second_factor(const engine::State& state, const std::string& ref, Time now);

// Whether they have a role that could give `administer`, or stand at the platform with what
// support access gives or could have lent: a grant for a while, behind a seal. One that has run out
// counts.
bool is_staff(const engine::State& state, engine::EntityId id);

}  // namespace ambit::admin
