# Sample tenants, customers and custom roles. Replace them with your own.
#
#   tenant:a                 devices a1, a2, a3
#   |- customer:b            device b1
#   |  `- customer:b-floor   device b2
#   `- customer:c            device c1
#   tenant:z                 device z1

# A role with an `owner` is a custom role, usable at that scope and beneath it.
roles:
  group_administrator:
    owner: tenant:a
    permissions:
      # `members` covers only the direct members of the group at which the role is granted.
      - {types: all, actions: all, reach: members}
      - {types: [device_group, dashboard_group, customer_group], actions: [read]}
  group_read_write:
    owner: tenant:a
    permissions:
      - {types: all, actions: [read, update], reach: members}
  # Reads everything but dashboards, which come through a group role.
  supervisor:
    owner: tenant:a
    permissions:
      - {types: [customer, device, asset, entity_view, alarm], actions: [read, read_attributes, read_telemetry]}

# An id is `type:id`. An entity without a `parent` is directly under the platform.
entities:
  - {id: operator:sys}
  - {id: tenant:a}
  - {id: tenant:z}
  - {id: customer:b, parent: tenant:a, groups: [customer_group:buildings]}
  - {id: customer:b-floor, parent: customer:b}
  - {id: customer:c, parent: tenant:a}

  - {id: customer_group:buildings, parent: tenant:a}
  - {id: device_group:a, parent: tenant:a}
  - {id: device_group:b, parent: tenant:a}
  # An `auto` group holds every entity of its member types that has the same parent.
  - {id: device_group:c-all, parent: customer:c, auto: true}
  - {id: dashboard_group:supervisors, parent: tenant:a}

  # An entity has one parent, and can be in many of that parent's groups.
  - {id: device:a1, parent: tenant:a, groups: [device_group:a]}
  - {id: device:a2, parent: tenant:a, groups: [device_group:b]}
  - {id: device:a3, parent: tenant:a, groups: [device_group:a, device_group:b]}
  - {id: device:b1, parent: customer:b}
  - {id: device:b2, parent: customer:b-floor}
  - {id: device:c1, parent: customer:c}
  - {id: device:z1, parent: tenant:z}
  - {id: dashboard:rounds, parent: tenant:a, groups: [dashboard_group:supervisors]}
  - {id: dashboard:lobby, parent: customer:b}

  - {id: user_group:a-admins, parent: tenant:a}
  - {id: user_group:group-a-admins, parent: tenant:a}
  - {id: user_group:supervisors, parent: tenant:a}
  - {id: user_group:sales, parent: tenant:a}
  - {id: user_group:b-admins, parent: customer:b}
  - {id: user_group:b-users, parent: customer:b}
  - {id: user_group:z-admins, parent: tenant:z}
  - {id: user:tenant-admin, parent: tenant:a, groups: [user_group:a-admins]}
  - {id: user:group-admin, parent: tenant:a, groups: [user_group:group-a-admins]}
  - {id: user:supervisor, parent: tenant:a, groups: [user_group:supervisors]}
  - {id: user:seller, parent: tenant:a, groups: [user_group:sales]}
  - {id: user:facility, parent: customer:b, groups: [user_group:b-admins]}
  - {id: user:occupant, parent: customer:b, groups: [user_group:b-users], attrs: {home_dashboard: dashboard:lobby, full_screen: true}}
  - {id: user:rival, parent: tenant:z, groups: [user_group:z-admins]}

# A grant gives a `role` `to` someone `at` an entity. A grant to a group is for all its members.
grants:
  - {to: operator:sys, role: system_admin}
  # Generic roles, at a tenant or customer.
  - {to: user_group:a-admins, role: administrator, at: tenant:a}
  - {to: user_group:z-admins, role: administrator, at: tenant:z}
  - {to: user_group:b-admins, role: administrator, at: customer:b}
  - {to: user_group:b-users, role: read_only, at: customer:b}
  # A group role, at a group.
  - {to: user_group:group-a-admins, role: group_read_write, at: device_group:a}
  # One user group can have both kinds.
  - {to: user_group:supervisors, role: supervisor, at: tenant:a}
  - {to: user_group:supervisors, role: group_administrator, at: dashboard_group:supervisors}
  - {to: user_group:sales, role: group_read_write, at: customer_group:buildings}
  # A sub-customer's group, given to a user group above it.
  - {to: user_group:sales, role: group_read_write, at: device_group:c-all}
