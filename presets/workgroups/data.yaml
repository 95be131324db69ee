# Two sample workgroups: the farm has rules switched on, the lab does not. Replace them with your own.

# A role with an `owner` is a custom role. These have no permissions: they exist for rules to name.
roles:
  viewers: {owner: workgroup:farm, name: Viewers}
  night_shift: {owner: workgroup:farm, name: Night shift}

# An id is `type:id`. An entity without a `parent` is directly under the platform.
entities:
  - {id: operator:root}
  - {id: workgroup:farm, ruled: [command, dashboard]} # the types that its rules govern
  # An `auto` group holds every entity of its member types that has the same parent.
  - {id: everyone:farm, parent: workgroup:farm, auto: true}
  - {id: device_group:north, parent: workgroup:farm}
  - {id: device_group:south, parent: workgroup:farm}
  - {id: device:inverter, parent: workgroup:farm, groups: [device_group:north]}
  - {id: device:pump, parent: workgroup:farm, groups: [device_group:south]}
  - {id: command:ls, parent: device:inverter}
  - {id: command:echo, parent: device:inverter}
  - {id: command:reboot, parent: device:inverter}
  - {id: command:flush, parent: device:pump}
  - {id: dashboard:yield, parent: workgroup:farm}
  - {id: user:plain, parent: workgroup:farm}
  - {id: user:viewer, parent: workgroup:farm}
  - {id: user:trusted-viewer, parent: workgroup:farm}
  - {id: user:both-roles, parent: workgroup:farm}
  - {id: user:tester, parent: workgroup:farm}
  - {id: user:keeper, parent: workgroup:farm}
  - {id: user:north, parent: workgroup:farm, groups: [device_group:north]}
  - {id: user:south, parent: workgroup:farm, groups: [device_group:south]}
  - {id: token:level, parent: workgroup:farm}
  - {id: token:north, parent: workgroup:farm, groups: [device_group:north]}
  - {id: token:south, parent: workgroup:farm, groups: [device_group:south]}
  # Rules are not switched on here.
  - {id: workgroup:lab}
  - {id: everyone:lab, parent: workgroup:lab, auto: true}
  - {id: device:camera, parent: workgroup:lab}
  - {id: command:snap, parent: device:camera}
  - {id: user:lab, parent: workgroup:lab}

# A grant gives a `role` `to` someone `at` an entity. A grant to a group is for all its members.
grants:
  - {to: operator:root, role: platform_admin}
  - {to: everyone:farm, role: member, at: workgroup:farm}
  - {to: everyone:lab, role: member, at: workgroup:lab}
  - {to: user:viewer, role: viewers, at: workgroup:farm}
  - {to: user:trusted-viewer, role: viewers, at: workgroup:farm}
  - {to: user:both-roles, role: viewers, at: workgroup:farm}
  - {to: user:both-roles, role: night_shift, at: workgroup:farm}
  - {to: user:tester, role: control_devices, at: workgroup:farm}
  - {to: user:north, role: control_devices, at: device_group:north}
  - {to: user:keeper, role: manage_access, at: workgroup:farm}

# Of the rules that match a request, the one with the most specific `who` wins:
#   one principal > holders of a role > one group > any group, or `outside` > all of a type
# Then a named resource beats `type:*`, and then deny beats allow. No match denies.
rules:
  # All users.
  - {at: workgroup:farm, effect: allow, who: "user:*", actions: [read], resource: "command:*"}
  # Workgroup-level users: those `outside` every device group.
  - {at: workgroup:farm, effect: allow, who: "user:*", outside: device_group, actions: [run], resource: "command:*"}
  - {at: workgroup:farm, effect: deny, who: "user:*", outside: device_group, actions: [run], resource: command:reboot}
  # Holders of a role at the workgroup.
  - {at: workgroup:farm, effect: deny, who: workgroup:farm, holding: viewers, actions: [run], resource: command:ls}
  - {at: workgroup:farm, effect: allow, who: workgroup:farm, holding: night_shift, actions: [run], resource: command:ls}
  # Single users. A rule never adds to the roles: user:plain still cannot manage echo.
  - {at: workgroup:farm, effect: allow, who: user:trusted-viewer, actions: [run], resource: "command:*"}
  - {at: workgroup:farm, effect: allow, who: user:tester, actions: [update, delete], resource: command:echo}
  - {at: workgroup:farm, effect: allow, who: user:plain, actions: [manage], resource: command:echo}
  - {at: workgroup:farm, effect: allow, who: user:north, actions: [manage], resource: "command:*"}
  # Members of any device group, and of one. `only` keeps one type of member.
  - {at: workgroup:farm, effect: allow, who: "device_group:*", only: user, actions: [run], resource: command:flush}
  - {at: workgroup:farm, effect: deny, who: device_group:north, only: user, actions: [run], resource: "command:*"}
  # The same forms for API tokens.
  - {at: workgroup:farm, effect: allow, who: "token:*", outside: device_group, actions: [run], resource: command:echo}
  - {at: workgroup:farm, effect: allow, who: "device_group:*", only: token, actions: [run], resource: command:flush}
  - {at: workgroup:farm, effect: allow, who: device_group:north, only: token, actions: [run], resource: command:ls}
  - {at: workgroup:farm, effect: deny, who: token:south, actions: [run], resource: "command:*"}
  # A rule binds only in its own workgroup: this one takes nothing from user:lab in the lab.
  - {at: workgroup:farm, effect: deny, who: user:lab, actions: all, resource: "command:*"}
