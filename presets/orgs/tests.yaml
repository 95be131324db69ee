# What the model must decide on the sample data. Run these with `ambit test DIR`.
#
#   subject, resource, allow, deny   actions to allow and to deny; `reason` is each denial's
#   subject, action, list, expect    every entity of a type on which the subject may act
#   resource, action, who, expect    every principal of a type that may act on the resource

tests:
  # Who may do what to an org. For `create`, `properties.parent` says where the new entity would go.
  - {name: view org, resource: org:acme, action: read, who: user, expect: [org-viewer, org-editor, org-admin, org-owner, root]}
  - {name: update org, resource: org:acme, action: update, who: user, expect: [org-admin, org-owner, root]}
  - {name: delete org, resource: org:acme, action: delete, who: user, expect: [org-owner, root]}
  - {name: assign org members, resource: org:acme, action: grant, who: user, expect: [org-admin, org-owner, root]}
  - {name: create groups, resource: {id: group:new, properties: {parent: org:acme}}, action: create, who: user, expect: [org-editor, org-admin, org-owner, root]}

  # To a group.
  - {name: view group, resource: group:meters, action: read, who: user, expect: [group-viewer, group-editor, group-admin, group-owner, org-owner, root]}
  - {name: update group, resource: group:meters, action: update, who: user, expect: [group-admin, group-owner, org-owner, root]}
  - {name: delete group, resource: group:meters, action: delete, who: user, expect: [group-owner, org-owner, root]}
  - {name: assign group members, resource: group:meters, action: grant, who: user, expect: [group-admin, group-owner, org-owner, root]}

  # To the things in a group.
  - {name: create group entities, resource: {id: thing:new, properties: {parent: group:meters}}, action: create, who: user, expect: [group-editor, group-admin, group-owner, org-owner, root]}
  - {name: view group entities, resource: thing:m1, action: read, who: user, expect: [group-viewer, group-editor, group-admin, group-owner, org-owner, root]}
  - {name: update group entities, resource: thing:m1, action: update, who: user, expect: [group-editor, group-admin, group-owner, org-owner, root]}
  - {name: delete group entities, resource: thing:m1, action: delete, who: user, expect: [group-editor, group-admin, group-owner, org-owner, root]}

  # The levels are independent.
  - {name: an org viewer can be a group editor, subject: user:org-viewer, resource: thing:v1, allow: [read, update, delete]}
  - {name: an org editor can be a group viewer, subject: user:org-editor, resource: thing:v1, allow: [read], deny: [update]}
  - {name: an org admin sees into no group, subject: user:org-admin, action: read, list: thing, expect: []}
  - {name: an owner sees into every group, subject: user:org-owner, action: read, list: thing, expect: [m1, v1]}
  - {name: an owner has nothing in another org, subject: user:org-owner, resource: org:other, deny: [read]}

  # New orgs and users.
  - {name: any registered user creates an org, subject: user:group-viewer, resource: org:new, allow: [create]}
  - {name: a stranger does not, subject: user:stranger, resource: org:new, deny: [create]}
  - {name: only the root admin registers users, resource: user:new, action: create, who: user, expect: [root]}
