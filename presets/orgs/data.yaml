# A sample org with two groups, and one user for each role. Replace them with your own.
#
# An id is `type:id`. An entity without a `parent` is directly under the platform.

entities:
  - {id: user:root}
  - {id: user:org-viewer}
  - {id: user:org-editor}
  - {id: user:org-admin}
  - {id: user:org-owner}
  - {id: user:group-viewer}
  - {id: user:group-editor}
  - {id: user:group-admin}
  - {id: user:group-owner}
  - {id: user:outsider}

  - {id: org:acme}
  - {id: org:other}
  - {id: group:meters, parent: org:acme}
  - {id: group:valves, parent: org:acme}
  - {id: profile:meter, parent: group:meters}
  - {id: profile:valve, parent: group:valves}
  - {id: thing:m1, parent: group:meters, attrs: {profile: profile:meter}}
  - {id: thing:v1, parent: group:valves, attrs: {profile: profile:valve}}

# A grant gives a `role` `to` someone `at` an entity.
grants:
  - {to: user:root, role: root_admin}
  - {to: user:outsider, role: org_owner, at: org:other}
  - {to: user:org-viewer, role: org_viewer, at: org:acme}
  - {to: user:org-editor, role: org_editor, at: org:acme}
  - {to: user:org-admin, role: org_admin, at: org:acme}
  - {to: user:org-owner, role: org_owner, at: org:acme}
  # A role in a group needs no role in its org.
  - {to: user:group-viewer, role: group_viewer, at: group:meters}
  - {to: user:group-editor, role: group_editor, at: group:meters}
  - {to: user:group-admin, role: group_admin, at: group:meters}
  - {to: user:group-owner, role: group_owner, at: group:meters}
  # The two levels are independent: a group role can be higher or lower than the org role.
  - {to: user:org-viewer, role: group_editor, at: group:valves}
  - {to: user:org-editor, role: group_viewer, at: group:valves}
