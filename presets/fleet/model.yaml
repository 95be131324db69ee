# An IoT platform with sealed tenants, nested customers, sites, groups and ruled commands.
#
# A role granted at a tenant, customer or site covers everything beneath it; one granted at a
# device group covers the group's devices. Admins need a second factor. Dashboards belong to
# whoever made them. The platform's staff manage tenants, and see inside one only by invitation.
#
#   platform:root
#   |- user, token              the platform's staff and services
#   `- tenant (sealed)
#      |- user, token, user_group
#      |- device, device_group, dashboard, firmware
#      |- customer              owns the same types as a tenant, further customers included
#      `- site
#         |- device_group, dashboard, firmware
#         `- device
#            `- command, telemetry, alarm, firmware_update
#
# To adapt it:
#   Another kind of entity   Add a type with `parents: *places`, and name it in a feature's
#                            permissions. Admins cover it at once.
#   Another operation        Add it to the type's `actions`, and to a feature's permissions.
#   Another feature          Add a role like view_data. List it in `&features`, and in the
#                            `includes` of the roles that have it by default.
#   One tenant's own role    Give the role an `owner`, as in data.yaml.
#   Rules for commands       Give a tenant, customer or site `ruled: [command]`, as in data.yaml.
#                            No rule means no, so add the rules that allow in the same edit.
#   No second factor         Remove `when` and `unmet` from admin, support and platform_admin.
#   Staff who see in         Remove `sealed`, and give platform_admin `assigns: all`.
#
# Fields marked (admin) declare how access is to be administered. They are validated, and
# have no effect on a decision.

types:
  # Places. Every type has read, create, update, delete, move, grant and list_members.
  tenant:
    scope: true # a place people work in; it can own roles and rules
    sealed: true # grants made above it do not reach it or anything in it
    support_role: support # (admin) the role of invited platform staff
    admin_role: admin # (admin) the role of its administrators
    attrs:
      plan: {kind: string, protected: true} # (admin) set only by a platform administrator
    # (admin) What a new tenant starts with; $self is its ref. Loading files adds none of this.
    on_create: &defaults
      entities:
        - {id: user_group:$self/admins, parent: $self, name: Administrators}
        - {id: user_group:$self/everyone, parent: $self, name: Everyone, auto: true}
        - {id: device_group:$self/unassigned, parent: $self, name: Unassigned devices, auto: true}
      grants:
        - {to: user_group:$self/admins, role: admin, at: $self}
    # How the console shows a type or a role. A scope type may also set the tabs.
    presentation:
      tabs:
        - {label: Overview, icon: home, parts: [{screen: overview}]}
        - label: Places
          icon: tree
          parts:
            - {screen: tree, label: Hierarchy}
            - {type: tenant}
            - {type: customer}
            - {type: site}
        - label: Devices
          icon: chip
          parts:
            - {type: device}
            - {type: device_group}
            - {type: command}
            - {screen: routing, type: device}
        - {label: Firmware, icon: package, parts: [{type: firmware}, {type: firmware_update}]}
        - {label: Data, icon: chart, parts: [{type: dashboard}, {type: telemetry}, {type: alarm}]}
        - {label: People, icon: people, parts: [{type: user}, {type: user_group}, {type: token}]}
        - label: Access
          icon: shield
          parts:
            - {screen: members}
            - {screen: roles}
            - {screen: rules}
            - {screen: search}
  customer:
    scope: true
    parents: &owners [tenant, customer] # the types that may own it; *owners repeats this list
    on_create: *defaults
  site:
    scope: true
    parents: *owners
    one_role: true # a principal has at most one grant at a site
    attrs: {description: string} # kinds: string, number, bool, list, ref
    presentation: {icon: pin}

  # People and services.
  user:
    principal: true # it can be the subject of a request
    parents: [platform, tenant, customer]
    attrs:
      email: {kind: string, unique: true} # `unique` ignores case
      home_dashboard: {kind: ref, to: dashboard} # names another entity, and gives no access to it
      full_screen: bool
    presentation: {label: Person, plural: People, columns: [email, groups, parent]}
  token:
    principal: true
    parents: [platform, tenant, customer]
    presentation: {label: API token}
  # `members` makes a group type. A group and its members have the same parent.
  user_group: {parents: *owners, members: [user]}

  # What they work with.
  device:
    principal: true
    parents: &places [tenant, customer, site] # outside a site, it is unassigned
    actions: [receive_commands] # beyond the built-in ones
    attrs: {serial: string, model: string, status: string}
    # What an MQTT topic, or a path behind nginx, stands for. `{device}` is a device's id.
    topics:
      devices/{device}/commands/+: {receive: receive_commands}
    routes:
      /devices/{device}: {GET: read, PUT: update, DELETE: delete}
    presentation:
      icon: chip
      formats: {serial: code, status: badge}
      supplied: [status]
      unassigned: [tenant, customer]
  device_group: {parents: *places, members: [device]}
  command:
    parents: [device]
    actions: [run]
    bundles: {manage: [create, update, delete]} # allowed when each of its actions is
    topics:
      devices/{device}/commands/{command}: {publish: run} # only a command of that device
    presentation: {icon: terminal, labels: {parent: Device}}
  dashboard:
    parents: *places
    routes:
      /dashboards/{dashboard}/**: {GET: read, PUT: update}
    presentation: {icon: dashboard, link: 'https://portal.example.com/dashboards/{id}'}
  firmware:
    parents: *places
    attrs: {version: string}
    presentation: {label: Firmware, plural: Firmware, icon: package}
  # External records stay in your database. A request names their device in properties.parent,
  # and gives their attributes beside it.
  telemetry:
    parents: [device]
    external: true
    attrs: {metric: string}
    topics:
      devices/{device}/telemetry/{metric}: {publish: create, receive: read}
    routes:
      /devices/{device}/telemetry/{metric}: {GET: read, POST: create}
    presentation: {plural: Telemetry, icon: chart, link: 'https://portal.example.com/telemetry?scope={scope}'}
  alarm:
    parents: [device]
    external: true
    actions: [acknowledge]
    topics:
      devices/{device}/alarms: {publish: create, receive: read}
    presentation: {icon: bell, link: 'https://portal.example.com/alarms?scope={scope}'}
  firmware_update:
    parents: [device]
    external: true
    topics:
      devices/{device}/firmware: {publish: create, receive: read}
    presentation: {icon: package, link: 'https://portal.example.com/updates?scope={scope}'}

roles:
  # Features: small roles from which the others are built. A permission covers the entity at
  # which the role is granted and all that is beneath it, but only the types that it lists.
  view_devices:
    permissions:
      - {types: [device, device_group], actions: [read]}
    presentation: {offered_at: [device]}
  view_data:
    permissions:
      - {types: [telemetry, alarm], actions: [read]}
    presentation: {offered_at: [device]}
  view_firmware:
    permissions:
      - {types: [firmware, firmware_update], actions: [read]}
    presentation: {offered_at: [firmware]}
  operate_devices:
    permissions:
      # Each action applies to the types that have it.
      - {types: [command, alarm], actions: [read, run, acknowledge]}
    presentation: {offered_at: [device, command]}
  manage_devices:
    permissions:
      - {types: [device], actions: [read, create, update, delete, move, manage_credentials]}
      - {types: [command], actions: [read, manage]}
    presentation: {offered_at: []}
  manage_firmware:
    permissions:
      - {types: [firmware], actions: [read, create, update, delete]}
      - {types: [firmware_update], actions: [read, create]}
    presentation: {offered_at: []}
  own_dashboards:
    assigns: [dashboard_viewer, dashboard_editor] # (admin) the roles that its holder may give
    permissions:
      - {types: [dashboard], actions: [create]}
      - types: [dashboard]
        actions: [read, update, delete, grant, list_members]
        when: resource.created_by == subject.ref # `when` limits a permission
    presentation: {offered_at: []}

  # The roles that people are given.
  viewer:
    at: &work [tenant, customer, site, device_group] # where it may be granted
    includes: [view_devices, view_data] # the features it has by default
    # What one grant may switch on (`with`) or off (`without`).
    options: &features [view_devices, view_data, view_firmware, operate_devices, manage_devices,
                        manage_firmware, own_dashboards]
    permissions:
      - {types: *places, actions: [read]}
    presentation: {description: Sees devices and their data}
  technician:
    at: *work
    includes: [viewer, view_firmware, operate_devices, own_dashboards]
    options: *features
    presentation: {description: Also runs commands and makes dashboards}
  engineer:
    at: *work
    includes: [technician, manage_devices, manage_firmware]
    options: *features
    presentation: {description: Also manages devices and firmware}
  admin:
    at: *places
    # On a role, `when` covers the whole grant. The caller sends `mfa: true` in the context.
    when: context.mfa
    unmet: mfa_required # the reason given when that condition fails
    assigns: held # (admin) any role whose permissions the holder has
    min_holders: 1 # (admin) the last holder stays
    permissions:
      # `below` leaves out the place itself, so its admins cannot delete or move it.
      - {types: all, actions: all, reach: below}
      - types: *places
        actions: [read, update, grant, list_members, manage_roles, manage_rules, read_audit, decide]
      - {types: [tenant], actions: [invite_support]}
    presentation: {label: Administrator, description: 'Does everything here and beneath, with a second factor'}

  # Sharing one dashboard. These give nothing on the devices that it shows.
  dashboard_viewer:
    at: [dashboard]
    permissions:
      - {types: [dashboard], actions: [read]}
  dashboard_editor:
    at: [dashboard]
    permissions:
      - {types: [dashboard], actions: [read, update]}

  # The platform's staff.
  platform_admin:
    at: [platform]
    when: context.mfa
    unmet: mfa_required
    # Keep this a list: `all` would let staff hand out the roles below that pass a seal.
    assigns: [platform_admin]
    min_holders: 1
    permissions:
      - {types: [platform], actions: [read, administer, grant, list_members, read_audit]}
      - {types: all, actions: all, reach: below} # stops at every tenant's seal
      # `through_seal` passes the seal, here for the tenant's own record and nothing in it.
      - {types: [tenant], actions: [read, create, update, delete], through_seal: true}
  # What staff may do in a tenant that has invited them: look, and change nothing.
  support:
    at: [tenant]
    when: context.mfa
    unmet: mfa_required
    permissions:
      - {types: all, actions: [read, list_members]}
    presentation: {offered_at: []}

  # For a service that asks for decisions about others: in every tenant, or in one.
  enforcer:
    at: [platform, tenant]
    permissions:
      - {types: [platform, tenant], actions: [decide]}
    presentation: {label: Decision service, description: Asks for decisions about others}

  # Everyone looks after their own account, and can enrol a second factor.
  self_service:
    at: [platform]
    permissions:
      - {types: [user], actions: [read, manage_credentials], when: resource.ref == subject.ref, through_seal: true}
    presentation: {offered_at: []}
  # A device reports and takes orders for itself only.
  own_uplink:
    at: [platform]
    permissions:
      - {types: [device], actions: [receive_commands], when: resource.ref == subject.ref, through_seal: true}
      - {types: [telemetry, alarm], actions: [create], when: resource.parent == subject.ref, through_seal: true}
      - {types: [firmware_update], actions: [read], when: resource.parent == subject.ref, through_seal: true}
    presentation: {offered_at: []}

# Every stored user and device has these. Without `at`, a grant is made at the platform.
# `user:*` means the users of every tenant: for one tenant's, grant to its Everyone group.
grants:
  - {to: "user:*", role: self_service}
  - {to: "device:*", role: own_uplink}
