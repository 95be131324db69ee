#pragma once

namespace ambit::testing {

// A world in which many principals each have a part of the rights to administer it.
inline constexpr const char* kDelegates = R"(
types:
  tenant: {scope: true, sealed: true, admin_role: admin, support_role: support}
  site: {scope: true, parents: [tenant, site], cascade_members: true}
  user: {principal: true, parents: [platform, tenant, site], attrs: {email: {kind: string, unique: true}}}
  team: {parents: [tenant, site], members: [user]}
  pump: {parents: [tenant, site], actions: [open], attrs: {state: string}}
  rack: {parents: [tenant, site], members: [pump]}
  log: {parents: [pump]}
roles:
  staff:
    assigns: held
    permissions:
      - {types: all, actions: all}
      - {types: [tenant], actions: [read, create, delete], through_seal: true}
  admin: {assigns: held, min_holders: 1, max_holders: 3, permissions: [{types: all, actions: all}]}
  support: {permissions: [{types: [pump], actions: [read]}]}
  reader: {options: [opener], permissions: [{types: [pump, log], actions: [read]}]}
  opener: {permissions: [{types: [pump], actions: [open]}]}
  cautious: {permissions: [{types: [pump], actions: [open], when: resource.state == "a"}]}
  sharer:
    assigns: held
    permissions:
      - {types: all, actions: [grant, manage_roles]}
      - {types: [pump, log], actions: [read], reach: below}
  lister: {assigns: [reader], permissions: [{types: [site, rack], actions: [grant]}]}
  people:
    permissions:
      - {types: [user, team], actions: [read, create, update, delete, move, add_member, remove_member, manage_credentials]}
  mover: {permissions: [{types: [pump, rack, site], actions: [read, create, update, delete, move, add_member]}]}
  ruler: {permissions: [{types: all, actions: [manage_rules]}]}
  member: {}
entities:
  - {id: "user:staff"}
  - {id: "tenant:a"}
  - {id: "tenant:b"}
  - {id: "site:north", parent: "tenant:a"}
  - {id: "site:shed", parent: "site:north"}
  - {id: "site:south", parent: "tenant:a", ruled: [log]}
  - {id: "team:admins", parent: "tenant:a"}
  - {id: "team:banned", parent: "tenant:a"}
  - {id: "team:crew", parent: "site:north"}
  - {id: "team:all", parent: "site:shed", auto: true}
  - {id: "user:boss", parent: "tenant:a", groups: ["team:admins"]}
  - {id: "user:clerk", parent: "tenant:a", groups: ["team:banned"]}
  - {id: "user:sharer", parent: "tenant:a"}
  - {id: "user:temp", parent: "tenant:a"}
  - {id: "user:fitter", parent: "tenant:a"}
  - {id: "user:local", parent: "site:north"}
  - {id: "user:rival", parent: "tenant:b"}
  - {id: "rack:one", parent: "site:north"}
  - {id: "rack:all", parent: "site:shed", auto: true}
  - {id: "pump:north", parent: "site:north", attrs: {state: a}}
  - {id: "pump:racked", parent: "site:north", groups: ["rack:one"]}
  - {id: "pump:south", parent: "site:south"}
  - {id: "pump:rival", parent: "tenant:b"}
  - {id: "log:north", parent: "pump:north"}
  - {id: "log:south", parent: "pump:south"}
grants:
  - {to: "user:staff", role: staff}
  - {to: "team:admins", role: admin, at: "tenant:a"}
  - {to: "user:rival", role: admin, at: "tenant:b"}
  - {to: "user:clerk", role: people, at: "tenant:a"}
  - {to: "user:clerk", role: reader, at: "site:south"}
  - {to: "user:sharer", role: sharer, at: "tenant:a"}
  - {to: "user:sharer", role: cautious, at: "site:north"}
  - {to: "user:temp", role: admin, at: "site:north", until: "2030-01-01T01:00:00Z"}
  - {to: "user:fitter", role: mover, at: "tenant:a"}
  - {to: "user:fitter", role: reader, at: "rack:one"}
  - {to: "user:fitter", role: reader, at: "rack:all"}
  - {to: "user:local", role: people, at: "site:north"}
  - {to: "user:local", role: lister, at: "site:north"}
  - {to: "team:crew", role: opener, at: "site:north"}
  - {to: "team:crew", role: reader, at: "site:south"}
  - {to: "team:all", role: reader, at: "site:shed"}
  - {to: "site:north", holding: member, role: opener, at: "site:shed"}
rules:
  - {at: "site:south", effect: allow, who: "user:*", actions: all, resource: "log:*"}
  - {at: "site:south", effect: deny, who: "team:banned", actions: all, resource: "log:*"}
)";

}  // namespace ambit::testing
