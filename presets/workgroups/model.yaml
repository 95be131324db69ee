# Workgroups where allow and deny rules narrow the standard permissions.
#
# Roles give the standard permissions. A workgroup can switch rules on for some types; a request
# on those then needs both a role and a rule that allow it. The rules are in data.yaml.
#
#   platform:root
#   |- operator, token
#   `- workgroup
#      |- user, token, dashboard
#      |- everyone, device_group      groups
#      `- device
#         `- command
#
# To adapt it:
#   Rules for another type   Add it to the workgroup's `ruled` in data.yaml. No rule means no, so
#                            add the rules that allow in the same edit.
#   No rules                 Remove `ruled` and the workgroup's rules. Roles alone then decide.
#   Another kind of entity   Add a type with `parents: [workgroup]`, and list it in member.
#
# Fields marked (admin) declare how access is to be administered. They are validated, and
# have no effect on a decision.

types:
  # A principal can be the subject of a request. One with a unique `email` is a person, who signs in.
  operator: {principal: true, attrs: {email: {kind: string, unique: true}}}
  workgroup:
    scope: true # it can own roles and rules
    # (admin) What a new workgroup starts with; $self is its ref and $id its id.
    # Loading files adds none of this.
    on_create:
      entities:
        - {id: everyone:$id, parent: $self, name: Everyone, auto: true}
      grants:
        - {to: everyone:$id, role: member, at: $self}
    # How the console shows a type or a role. A scope type may also set the tabs.
    presentation:
      everywhere: All workgroups
      tabs:
        - {label: Overview, icon: home, parts: [{screen: overview}]}
        - {label: Devices, icon: chip, parts: [{type: device}, {type: device_group}]}
        - {label: Commands, icon: terminal, parts: [{type: command}]}
        - {label: Dashboards, icon: dashboard, parts: [{type: dashboard}]}
        - {label: People, icon: people, parts: [{type: user}, {type: token}, {screen: members}]}
        - {label: Access control, icon: rules, parts: [{screen: rules}, {screen: roles}, {screen: search}]}
  user:
    principal: true
    parents: [workgroup] # the types that may own it
    attrs: {email: {kind: string, unique: true}}
    presentation: {label: Person, plural: People}
  token:
    principal: true
    parents: [workgroup, platform]
    presentation: {label: API token}
  device:
    principal: true
    parents: [workgroup]
    presentation: {icon: chip}
  # `members` makes a group type. A device group holds devices and those who work on them.
  everyone:
    parents: [workgroup]
    members: [user, token]
    presentation: {label: Everyone group}
  device_group: {parents: [workgroup], members: [device, user, token]}
  command:
    parents: [device]
    actions: [run] # beyond the built-in read, create, update, delete and so on
    bundles: {manage: [create, update, delete]} # allowed when each of its actions is
    # (admin) Whoever creates a command gets a rule for it.
    on_create:
      rules:
        - {at: $scope, effect: allow, who: $creator, actions: [read, run, manage], resource: $self}
    presentation: {icon: terminal, labels: {parent: Device}}
  dashboard:
    parents: [workgroup]
    presentation: {icon: dashboard, link: 'https://portal.example.com/dashboards/{id}'}

roles:
  # A permission covers the entity at which the role is granted and all that is beneath it.
  # Granted at a group, it covers the members and all that is beneath them.
  member:
    permissions:
      - {types: [workgroup], actions: [read]}
      - {types: [command], actions: [read, run]}
      - {types: [dashboard], actions: [read, create, update, delete]}
      # `when` limits a permission: here, to the subject's own account.
      - {types: [user], actions: [read, manage_credentials], when: resource.ref == subject.ref}
    presentation: {description: Runs commands and uses dashboards}
  control_devices:
    at: [workgroup, device_group] # where it may be granted
    permissions:
      - {types: [device], actions: [read]}
      - {types: [command], actions: [manage]}
    presentation: {description: 'Sees devices, and manages their commands'}
  manage_access:
    at: [workgroup]
    assigns: held # (admin) its holder may give any role whose permissions they have
    permissions:
      - {types: [workgroup], actions: [manage_rules, manage_roles, grant, list_members, read_audit]}
      - {types: [user, token, device_group], actions: [read]}
    presentation: {description: 'Manages rules, roles and members'}
  workgroup_admin:
    at: [workgroup]
    includes: [member, control_devices, manage_access] # brings those roles' permissions
    permissions:
      - {types: all, actions: all, reach: below} # `below` leaves out the workgroup itself
    presentation: {description: Does everything in the workgroup}
  platform_admin:
    at: [platform]
    assigns: all
    min_holders: 1 # (admin) the last holder stays
    permissions:
      - {types: all, actions: all}
    presentation: {offered_at: [platform]}
  # For a service that asks for decisions about others.
  enforcer:
    at: [platform]
    permissions:
      - {types: [platform], actions: [decide]}
    presentation: {label: Decision service, description: Asks for decisions about others}
