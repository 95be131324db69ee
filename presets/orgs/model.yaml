# Organisations and their groups, with independent roles at each level.
#
# Each level has a Viewer, an Editor, an Admin and an Owner. A role in an org gives nothing in
# its groups, except that the org's Owner reaches into all of them.
#
#   platform:root
#   |- user, token           one account can belong to many orgs
#   `- org
#      `- group              a place that owns things, not a list of members
#         `- thing, profile
#
# To adapt it:
#   Another kind of entity      Add a type with `parents: [group]`, and list it in group_viewer
#                               and group_editor.
#   Org admins who see groups   Add group_viewer to the `includes` of org_admin.
#   Only root creates orgs      Remove the first permission of `registered`.
#
# Fields marked (admin) declare how access is to be administered. They are validated, and
# have no effect on a decision.

types:
  # A principal can be the subject of a request. `unique` ignores case.
  user:
    principal: true
    attrs: {email: {kind: string, unique: true}}
    presentation: {label: User}
  token:
    principal: true
    presentation: {label: API token}
  org:
    scope: true # a place people work in
    one_role: true # a principal has at most one grant at an org
    cascade_members: true # (admin) leaving an org also ends one's roles in its groups
    # (admin) Whoever creates an org owns it. Loading files adds no such grant.
    on_create:
      grants:
        - {to: $creator, role: org_owner, at: $self}
    # How the console shows a type or a role. A scope type may also set the tabs.
    presentation:
      everywhere: All orgs
      tabs:
        - {label: Overview, icon: home, parts: [{screen: overview}]}
        - {label: Orgs, icon: building, parts: [{type: org, unscoped: true}, {screen: tree, label: Hierarchy}]}
        - {label: Groups, icon: folder, parts: [{type: group}]}
        - {label: Things, icon: chip, parts: [{type: thing}]}
        - {label: Profiles, icon: file, parts: [{type: profile}]}
        - {label: Members, icon: people, parts: [{screen: members}, {type: user}]}
  group:
    scope: true
    one_role: true
    parents: [org] # the types that may own it; the default is the platform
    on_create:
      grants:
        - {to: $creator, role: group_owner, at: $self}
    presentation: {icon: folder, labels: {parent: Org}}
  profile:
    parents: [group]
    presentation: {icon: file, labels: {parent: Group}}
  thing:
    principal: true
    parents: [group]
    attrs:
      # Every thing names a profile of its own group.
      profile: {kind: ref, to: profile, same_parent: true, required: true}
    presentation: {icon: chip, labels: {parent: Group}}

roles:
  # Roles in an org. A permission covers the entity at which the role is granted and all that
  # is beneath it, but only the types that it lists. These actions are all built in.
  org_viewer:
    at: [org] # where it may be granted
    permissions:
      - {types: [org], actions: [read, list_members]}
    presentation: {description: Sees the org and its members}
  org_editor:
    at: [org]
    includes: [org_viewer] # brings that role's permissions
    permissions:
      - {types: [group], actions: [create]}
    presentation: {description: Also creates groups}
  org_admin:
    at: [org]
    includes: [org_editor]
    assigns: [org_viewer, org_editor, org_admin] # (admin) the roles that its holder may give
    permissions:
      - {types: [org], actions: [update, grant, read_audit]}
    presentation: {description: Also manages the org and its members}
  org_owner:
    at: [org]
    assigns: [org_viewer, org_editor, org_admin, org_owner, group_viewer, group_editor, group_admin, group_owner]
    min_holders: 1 # (admin) with max_holders: exactly one owner
    max_holders: 1
    permissions:
      - {types: all, actions: all} # the org and everything in its groups
    presentation: {description: 'Does everything, in every group too'}

  # Roles in a group.
  group_viewer:
    at: [group]
    permissions:
      - {types: [group], actions: [read, list_members]}
      - {types: [thing, profile], actions: [read]}
    presentation: {description: 'Sees things, profiles and members'}
  group_editor:
    at: [group]
    includes: [group_viewer]
    permissions:
      - {types: [thing, profile], actions: [create, update, delete, move]}
    presentation: {description: Also changes things and profiles}
  group_admin:
    at: [group]
    includes: [group_editor]
    assigns: [group_viewer, group_editor, group_admin]
    permissions:
      - {types: [group], actions: [update, grant, read_audit]}
      - {types: [thing], actions: [manage_credentials]}
    presentation: {description: Also manages the group and its members}
  group_owner:
    at: [group]
    includes: [group_admin]
    assigns: [group_viewer, group_editor, group_admin, group_owner]
    max_holders: 1
    permissions:
      - {types: [group], actions: [delete]}
    presentation: {description: Can also delete the group}

  # Roles at the platform.
  root_admin:
    at: [platform]
    assigns: all
    min_holders: 1
    permissions:
      - {types: all, actions: all}
    presentation: {description: Runs everything}
  registered:
    permissions:
      - {types: [org], actions: [create]}
      # `when` limits a permission: here, to the subject's own account.
      - {types: [user], actions: [read, manage_credentials], when: resource.ref == subject.ref}
    presentation: {offered_at: []}
  # For a service that asks for decisions about others.
  enforcer:
    at: [platform]
    permissions:
      - {types: [platform], actions: [decide]}
    presentation: {label: Decision service, description: Asks for decisions about others}

# Every stored user has this. Without `at`, a grant is made at the platform.
grants:
  - {to: "user:*", role: registered}
