// From the indexes back to the records that would build them, with every list in a fixed order.
#pragma once

#include <optional>
#include <string_view>

#include "engine/change/ties.h"
#include "model/records.h"

namespace ambit::engine {

model::EntityRecord stored_record(const State& state, EntityId id);
model::GrantRecord stored_record(const State& state, const Grant& grant);
model::RuleRecord stored_record(const State& state, const PlacedRule& rule);

// Each is null if there is none.
const model::TypeRecord* stored_type(const State& state, std::string_view name);
const model::RoleRecord* stored_role(const State& state, std::string_view key);

// A `to` or a `who`. Nothing if it names nothing, or a holding that no record has named.
std::optional<Who> find_who(const State& state, std::string_view who,
                            const std::optional<model::Text>& holding);
// By their identifying fields.
std::optional<Grant> find_grant(const State& state, const model::GrantRecord& record);
std::optional<PlacedRule> find_rule(const State& state, const model::RuleRecord& record);

// Everything, in no particular order. The root is there only if it has a field.
model::Records stored_records(const State& state);
// The root without a field is no record: it exists anyway.
bool is_bare_root(const model::EntityRecord& record);

}  // namespace ambit::engine
