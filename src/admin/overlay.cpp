#include "admin/overlay.h"

#include "model/relocate.h"

namespace ambit::admin {
namespace {

using model::EntityRecord;
using model::GrantRecord;
using model::RoleRecord;
using model::TypeRecord;

// Its `take(key, member)` copies the member from the put if that key was given.
template <typename Record>
auto taker(Record& stored, const model::Put<Record>& put) {
  return [&](std::string_view key, auto member) {
    if (put.given.has(key)) stored.*member = put.record.*member;
  };
}

}  // namespace

TypeRecord overlaid(TypeRecord stored, const model::Put<TypeRecord>& put) {
  model::relocate(stored, put.record.name.at);
  const auto take = taker(stored, put);
  take("parents", &TypeRecord::parents);
  take("actions", &TypeRecord::actions);
  take("bundles", &TypeRecord::bundles);
  take("attrs", &TypeRecord::attrs);
  take("principal", &TypeRecord::principal);
  take("scope", &TypeRecord::scope);
  take("members", &TypeRecord::members);
  take("sealed", &TypeRecord::sealed);
  take("external", &TypeRecord::external);
  take("one_role", &TypeRecord::one_role);
  take("cascade_members", &TypeRecord::cascade_members);
  take("support_role", &TypeRecord::support_role);
  take("admin_role", &TypeRecord::admin_role);
  take("on_create", &TypeRecord::on_create);
  take("topics", &TypeRecord::topics);
  take("routes", &TypeRecord::routes);
  take("presentation", &TypeRecord::presentation);
  return stored;
}

RoleRecord overlaid(RoleRecord stored, const model::Put<RoleRecord>& put) {
  model::relocate(stored, put.record.key.at);
  const auto take = taker(stored, put);
  take("permissions", &RoleRecord::permissions);
  take("includes", &RoleRecord::includes);
  take("options", &RoleRecord::options);
  take("when", &RoleRecord::when);
  take("unmet", &RoleRecord::unmet);
  take("at", &RoleRecord::at);
  take("assigns", &RoleRecord::assigns);
  take("assigns", &RoleRecord::assignable);
  take("min_holders", &RoleRecord::min_holders);
  take("max_holders", &RoleRecord::max_holders);
  take("owner", &RoleRecord::owner);
  take("name", &RoleRecord::name);
  take("presentation", &RoleRecord::presentation);
  return stored;
}

EntityRecord overlaid(EntityRecord stored, const model::Put<EntityRecord>& put) {
  model::relocate(stored, put.record.id.at);
  // A move leaves the old groups behind.
  if (put.given.has("parent") && parent_of(put.record) != parent_of(stored)) stored.groups.clear();
  const auto take = taker(stored, put);
  take("parent", &EntityRecord::parent);
  take("name", &EntityRecord::name);
  take("groups", &EntityRecord::groups);
  take("created_by", &EntityRecord::created_by);
  take("active", &EntityRecord::active);
  take("auto", &EntityRecord::automatic);
  take("ruled", &EntityRecord::ruled);
  for (const model::AttrValue& given : put.record.attrs) {
    std::erase_if(stored.attrs,
                  [&](const model::AttrValue& old) { return old.name.value == given.name.value; });
    stored.attrs.push_back(given);
  }
  return stored;
}

GrantRecord overlaid(GrantRecord stored, const model::Put<GrantRecord>& put) {
  model::relocate(stored, put.record.to.at);
  stored.to = put.record.to;
  stored.holding = put.record.holding;
  stored.role = put.record.role;
  stored.at = put.record.at;
  const auto take = taker(stored, put);
  take("with", &GrantRecord::with);
  take("without", &GrantRecord::without);
  take("until", &GrantRecord::until);
  return stored;
}

}  // namespace ambit::admin
