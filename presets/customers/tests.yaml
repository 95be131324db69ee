# What the model must decide on the sample data. Run these with `ambit test DIR`.
#
#   subject, resource, allow, deny   actions to allow and to deny; `reason` is each denial's
#   subject, action, list, expect    every entity of a type on which the subject may act
#   resource, action, who, expect    every principal of a type that may act on the resource

tests:
  # Roles at a tenant or customer.
  - {name: a generic role covers every sub-customer, subject: user:tenant-admin, action: delete, list: device, expect: [a1, a2, a3, b1, b2, c1]}
  - {name: and nothing above or beside its owner, subject: user:facility, action: delete, list: device, expect: [b1, b2]}
  - {name: tenants are apart, subject: user:rival, action: read, list: device, expect: [z1]}
  - {name: a customer cannot delete itself, subject: user:facility, resource: customer:b, allow: [read, grant, manage_roles, read_audit, write_white_labeling], deny: [delete, move, update]}
  - {name: but runs its sub-customers, subject: user:facility, resource: customer:b-floor, allow: [update, delete]}

  # Roles at a group.
  - {name: a group role covers its group only, subject: user:group-admin, action: update, list: device, expect: [a1, a3]}
  - {name: and only its operations, subject: user:group-admin, resource: device:a1, allow: [read, update], deny: [delete, read_credentials, rpc_call]}
  - {name: a role on a customer group stops at the customers, subject: user:seller, action: read, list: customer, expect: [b]}
  - {name: an automatic group holds all of its owner's, subject: user:seller, action: read, list: device, expect: [c1]}

  # Supervisors. For `create`, `properties` say where the new entity would go.
  - {name: supervisors read all telemetry, subject: user:supervisor, action: read_telemetry, list: device, expect: [a1, a2, a3, b1, b2, c1]}
  - {name: but no credentials, subject: user:supervisor, resource: device:b1, deny: [read_credentials, rpc_call, update]}
  - {name: supervisors see only their own dashboards, subject: user:supervisor, action: read, list: dashboard, expect: [rounds]}
  - {name: and manage them, subject: user:supervisor, resource: dashboard:rounds, allow: [update, delete]}
  - {name: and create them in their group, subject: user:supervisor, resource: {id: dashboard:new, properties: {parent: tenant:a, groups: [dashboard_group:supervisors]}}, allow: [create]}
  - {name: not outside it, subject: user:supervisor, resource: {id: dashboard:new, properties: {parent: tenant:a}}, deny: [create]}
  - {name: nor under another owner by naming the group, subject: user:supervisor, resource: {id: dashboard:new, properties: {parent: customer:b, groups: [dashboard_group:supervisors]}}, deny: [create]}
  - {name: a group role does not change the group, subject: user:supervisor, resource: dashboard_group:supervisors, allow: [read], deny: [delete, add_member]}

  # A customer's own people.
  - {name: facility managers provision devices, subject: user:facility, resource: {id: device:new, properties: {parent: customer:b}}, allow: [create]}
  - {name: and users, subject: user:facility, resource: {id: user:new, properties: {parent: customer:b}}, allow: [create]}
  - {name: in their own facility, subject: user:facility, resource: {id: device:new, properties: {parent: customer:c}}, deny: [create]}
  - {name: end users only browse, subject: user:occupant, resource: device:b1, allow: [read, read_telemetry], deny: [update, rpc_call, read_credentials]}
  - {name: alarms follow the device, resource: {id: "alarm:7", properties: {parent: device:b1}}, action: read, who: user, expect: [tenant-admin, supervisor, facility, occupant]}
  - {name: own password, subject: user:occupant, resource: user:occupant, allow: [manage_credentials], deny: [update]}

  # The seal.
  - {name: the platform manages tenants, subject: operator:sys, resource: tenant:a, allow: [read, update], deny: [grant]}
  - {name: but does not look inside, subject: operator:sys, resource: device:a1, deny: [read]}
