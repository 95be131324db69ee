// The people at an entity or in a group: each one's ref, name, email and roles, and nothing else.
#pragma once

#include <string_view>
#include <vector>

#include "admin/reads/records.h"

namespace ambit::admin {

// The grantees at an entity. It takes `list_members` there.
// `matching` looks in the id, the name and the email.
Shown show_members(const Onlooker& caller, Ref at, std::string_view matching, const Page& page);
// All of them with `list_members` on the group. With `read` on it, those that the caller may read.
Shown show_group(const Onlooker& caller, Ref group, std::string_view matching, const Page& page);

// The grants at an entity to a member, who is named by ref or email. It checks no right.
std::vector<model::GrantRecord> grants_of_member(const engine::State& state, Ref at,
                                                 std::string_view member);

}  // namespace ambit::admin
