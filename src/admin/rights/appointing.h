// The one way into a sealed scope from above: giving it administrators of its own.
#pragma once

#include "admin/hearing.h"

namespace ambit::admin {

// The scope is sealed and the change creates it, or the caller has emergency access to it.
bool appoints_in(const Hearing& hearing, EntityId scope);

// A group of such a scope that gives its `admin_role` there, and nothing else.
bool is_of_appointees(const Hearing& hearing, EntityId group);
// The grant of that role there, to one of the scope's own who is not the caller.
bool is_appointment(const Hearing& hearing, const model::GrantRecord& record);
// A new principal that the change makes an administrator of such a scope, or creates with it.
bool is_appointee(const Hearing& hearing, EntityId id);
// Under emergency access, each new appointment to a role with `max_holders` may take one's place.
bool is_replaced(const Hearing& hearing, const model::GrantRecord& removed);

}  // namespace ambit::admin
