// The steps of `plan`, in their order. Each adds to the draft, or throws Refusal.
#pragma once

#include <string>
#include <vector>

#include "admin/hearing.h"

namespace ambit::admin {

// Its size, and that it names no record twice.
void check_form(Hearing& hearing);
void refuse_repeats(Hearing& hearing);
// Turns them into refs, and says whether there were any.
bool resolve_emails(Hearing& hearing);

// Returns the keys that it made up.
std::vector<std::string> draft_model(Hearing& hearing);
void create_entities(Hearing& hearing);
void judge_roles(Hearing& hearing);
void update_entities(Hearing& hearing);
void change_memberships(Hearing& hearing);
void change_grants(Hearing& hearing);
void change_rules(Hearing& hearing);
void judge_tokens(Hearing& hearing);
std::vector<std::string> find_newcomers(const Hearing& hearing);

// What goes with what the change names.
void follow_moves(Hearing& hearing);
void delete_entities(Hearing& hearing);
void follow_role_deletions(Hearing& hearing);
void cascade_members(Hearing& hearing);

// These see the valid state after the change.
void check_outcome(Hearing& hearing, const engine::State& after);
void judge_gains(Hearing& hearing, const engine::State& after);
void check_holder_limits(Hearing& hearing, const engine::State& after);

// Shared by the steps on entities.

// For a new value, or a null. Says whether it also takes `update` on an entity that exists.
bool judge_attribute(Hearing& hearing, EntityId id, const model::AttrValue& given);
// The rights for an existing entity to join or leave the group.
void judge_joining(Hearing& hearing, EntityId member, const model::Text& group);
void judge_leaving(Hearing& hearing, EntityId member, EntityId group);
void judge_move(Hearing& hearing, EntityId id, const model::EntityRecord& moved);
// `create` on it under its parent, alone or inside the group.
bool may_create(const Hearing& hearing, const model::EntityRecord& record,
                const model::Text* group);
// Refuses a parent that does not exist, or whose type does not fit.
EntityId find_parent(const Hearing& hearing, const model::EntityRecord& record);
// Refuses a role that does not exist, and one that belongs elsewhere, alike.
model::RoleId find_role(const Hearing& hearing, const model::Text& key, EntityId place);

// The times to come at which some grant of the caller's ends.
std::set<Time> ends_of_rights(const Standing& standing);

bool has_holder_limits(const model::Roles& roles, const std::vector<model::RoleId>& effective);

}  // namespace ambit::admin
