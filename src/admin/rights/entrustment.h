// The rights that it takes to give someone access, or to take it away, by whatever means. Each
// throws Refusal, and passes the operator.
#pragma once

#include <cstdint>
#include <set>
#include <string>

#include "admin/hearing.h"
#include "admin/rights/delegation.h"

namespace ambit::admin {

enum class Effect : std::uint8_t { kGives, kTakes };

// To assign the role until then. Taking it away needs the right only now: pass kNever.
void require_assign(const Hearing& hearing, std::string_view role, EntityId target, Time until);

// In a model with seals, only the operator gives `decide` at the platform. The role is one of
// `hearing.roles`, or kNoRole.
void refuse_platform_decide(const Hearing& hearing, model::RoleId role, EntityId target);

// Support access is the only source of a `support_role`.
void refuse_support_roles(const Hearing& hearing, const std::set<std::string>& roles,
                          EntityId place);

// For what names the holders of these roles at the target: its rules, and the grants beneath it.
// `until` is as above.
void require_holders(const Hearing& hearing, EntityId target, const std::set<std::string>& roles,
                     Time until);
std::set<std::string> keys_of(const model::Roles& roles, const std::vector<model::RoleId>& ids);

// For a principal of the type, or of any if it is kNoType, joining or leaving the group.
void require_regrouping(const Hearing& hearing, EntityId group, model::TypeId member,
                        Effect effect);
// The part of that which concerns the group's type: `type:*` and `outside`.
void require_group_type(const Hearing& hearing, model::TypeId group, EntityId parent,
                        model::TypeId member, Effect effect);
// The part that concerns the rules that name `who`, except those at or beneath `spared`.
void require_rules_for(const Hearing& hearing, engine::Who who,
                       EntityId spared = engine::kNoEntity);

// To suspend, resume or delete the entity, beyond the action on it.
void require_authority(const Hearing& hearing, EntityId id, Effect effect);
// To end another principal's token. Grants from elsewhere cannot shield it.
void require_revocation(const Hearing& hearing, EntityId principal);
// To be able to act as the principal.
void require_credentials(const Hearing& hearing, EntityId principal);

}  // namespace ambit::admin
