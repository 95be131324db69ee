# Tenants with customers nested to any depth, entity groups, and roles of their own making.
#
# Roles are given to user groups. A role granted at a tenant or customer covers it and all its
# sub-customers; one granted at a group covers the group's members. The platform's operators
# manage tenants but cannot look inside them.
#
#   platform:root
#   |- operator, token
#   `- tenant (sealed)
#      |- user, token, dashboard, entity_view, and the groups
#      |- device, asset
#      |  `- alarm
#      `- customer           owns the same types as a tenant, further customers included
#
# To adapt it:
#   Another kind of entity   Add a type with `parents: *owners`, and a group type if you want
#                            one. Roles with `types: all` cover it at once.
#   Another operation        Add it to the type's `actions`. Administrators get it; add it to
#                            read_only if it only reads.
#   One tenant's own role    Give the role an `owner`, as in data.yaml.
#   Operators who see in     Remove `sealed`, and add what they may do to system_admin.
#
# Fields marked (admin) declare how access is to be administered. They are validated, and
# have no effect on a decision.

types:
  # Every type has read, create, update, delete, move, grant and list_members; `actions` adds more.
  platform: {actions: [read_settings, write_settings]}
  # A principal can be the subject of a request. One with a unique `email` is a person, who signs in.
  operator: {principal: true, attrs: {email: {kind: string, unique: true}}}
  tenant:
    scope: true # it can own roles and rules
    sealed: true # grants made above it do not reach it or anything in it
    support_role: support # (admin) the role of invited platform staff
    admin_role: administrator # (admin) the role of its administrators
    actions: [read_white_labeling, write_white_labeling, read_settings, write_settings]
    # (admin) What a new tenant starts with; $self is its ref. Loading files adds none of this.
    on_create: &defaults
      entities:
        - {id: user_group:$self/admins, parent: $self, name: Administrators}
        - {id: user_group:$self/users, parent: $self, name: Users}
        - {id: user_group:$self/all, parent: $self, name: All, auto: true}
        - {id: device_group:$self/all, parent: $self, name: All, auto: true}
        - {id: asset_group:$self/all, parent: $self, name: All, auto: true}
        - {id: dashboard_group:$self/all, parent: $self, name: All, auto: true}
        - {id: entity_view_group:$self/all, parent: $self, name: All, auto: true}
        - {id: customer_group:$self/all, parent: $self, name: All, auto: true}
      grants:
        - {to: user_group:$self/admins, role: administrator, at: $self}
        - {to: user_group:$self/users, role: read_only, at: $self}
    # How the console shows a type or a role. A scope type may also set the tabs.
    presentation:
      tabs:
        - {label: Overview, icon: home, parts: [{screen: overview}]}
        - label: Customers
          icon: tree
          parts:
            - {screen: tree, label: Hierarchy}
            - {type: tenant}
            - {type: customer}
            - {type: customer_group}
        - {label: Users, icon: people, parts: [{type: user}, {type: user_group}, {type: token}]}
        - {label: Devices, icon: chip, parts: [{type: device}, {type: device_group}, {type: alarm}]}
        - label: Assets
          icon: box
          parts:
            - {type: asset}
            - {type: asset_group}
            - {type: entity_view}
            - {type: entity_view_group}
        - {label: Dashboards, icon: dashboard, parts: [{type: dashboard}, {type: dashboard_group}]}
        - {label: Roles, icon: shield, parts: [{screen: roles}, {screen: members, label: Who has them}]}
  customer:
    scope: true
    parents: &owners [tenant, customer] # the types that may own it; *owners repeats this list
    actions: [read_white_labeling, write_white_labeling]
    on_create: *defaults
  user:
    principal: true
    parents: *owners
    # Kinds: string, number, bool, list, ref. `unique` ignores case; `to` is the type of a ref.
    attrs: {email: {kind: string, unique: true}, home_dashboard: {kind: ref, to: dashboard}, full_screen: bool}
    presentation:
      label: User
      columns: [email, groups, parent]
      labels: {parent: Owner, full_screen: Always full screen}
  token:
    principal: true
    parents: [platform, tenant, customer]
    presentation: {label: API token}
  device:
    principal: true
    parents: *owners
    actions: [read_attributes, write_attributes, read_telemetry, write_telemetry, read_credentials, rpc_call]
    presentation: {icon: chip, labels: {parent: Owner, rpc_call: RPC call}}
  asset: {parents: *owners, actions: [read_attributes, write_attributes, read_telemetry, write_telemetry]}
  entity_view: {parents: *owners, actions: [read_attributes, read_telemetry]}
  dashboard:
    parents: *owners
    presentation: {icon: dashboard, link: 'https://portal.example.com/dashboards/{id}'}
  # External records stay in your database. A request names their owner in properties.parent.
  alarm:
    parents: [device, asset]
    external: true
    presentation: {icon: bell, link: 'https://portal.example.com/alarms?scope={scope}'}
  # `members` makes a group type. A group and its members have the same parent.
  user_group: {parents: *owners, members: [user]}
  device_group: {parents: *owners, members: [device]}
  asset_group: {parents: *owners, members: [asset]}
  dashboard_group: {parents: *owners, members: [dashboard]}
  entity_view_group: {parents: *owners, members: [entity_view]}
  customer_group: {parents: *owners, members: [customer]}

roles:
  system_admin:
    at: [platform] # where it may be granted
    assigns: [system_admin] # (admin) the roles that its holder may give
    min_holders: 1 # (admin) the last holder stays
    permissions:
      - {types: [platform], actions: [read, administer, grant, list_members, read_audit, read_settings, write_settings]}
      - {types: [operator], actions: all}
      # `through_seal` passes the seal, here for the tenant's own record and nothing in it.
      - {types: [tenant], actions: [read, create, update, delete], through_seal: true}
    presentation: {label: System administrator, description: 'Manages tenants, without seeing into them'}
  administrator:
    at: *owners
    assigns: held # (admin) any role whose permissions the holder has
    min_holders: 1
    permissions:
      # `below` leaves out the tenant or customer itself, so it cannot delete or move itself.
      - {types: all, actions: all, reach: below}
      - types: *owners
        actions: [read, grant, list_members, manage_roles, manage_rules, read_audit, invite_support, decide,
                  read_white_labeling, write_white_labeling, read_settings, write_settings]
    presentation: {description: Does everything here and beneath}
  # What platform staff may do in a tenant that has invited them.
  support:
    at: [tenant]
    includes: [read_only] # brings that role's permissions
    presentation: {offered_at: []}
  read_only:
    permissions:
      # Each action applies to the types that have it.
      - {types: all, actions: [read, read_attributes, read_telemetry]}
    presentation: {description: Reads everything here and beneath}
  # `when` limits a permission: here, to the subject's own account.
  self_service:
    permissions:
      - {types: [user], actions: [read, manage_credentials], when: resource.ref == subject.ref, through_seal: true}
    presentation: {offered_at: []}
  # For a service that asks for decisions about others.
  enforcer:
    at: [platform]
    permissions:
      - {types: [platform], actions: [decide]}
    presentation: {label: Decision service, description: Asks for decisions about others}

# Every stored user has this. Without `at`, a grant is made at the platform.
grants:
  - {to: "user:*", role: self_service}
