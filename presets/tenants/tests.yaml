# What the model must decide on the sample data. Run these with `ambit test DIR`.
#
#   subject, resource, allow, deny   actions to allow and to deny; `reason` is each denial's
#   subject, action, list, expect    every entity of a type on which the subject may act
#   resource, action, who, expect    every principal of a type that may act on the resource

tests:
  # Visitors and viewers. For `create`, `properties.parent` says where the new entity would go.
  - {name: the public reads what is published, subject: anonymous:visitor, action: read, list: page, expect: [home]}
  - {name: a viewer has the dashboard, subject: user:viewer, resource: tenant:news, allow: [view_dashboard], deny: [update, grant]}
  - {name: a viewer sees no drafts, subject: user:viewer, action: read, list: page, expect: [home]}
  - {name: a viewer creates nothing, subject: user:viewer, resource: {id: post:new, properties: {parent: tenant:news}}, deny: [create]}

  # Editors.
  - {name: an editor sees every status, subject: user:editor, action: read, list: post, expect: [launch, old]}
  - {name: an editor creates, subject: user:editor, resource: {id: post:new, properties: {parent: tenant:news}}, allow: [create]}
  - {name: an editor uploads, subject: user:editor, resource: {id: media:new, properties: {parent: tenant:news}}, allow: [create]}
  - {name: an editor changes only their own, subject: user:editor, action: update, list: page, expect: [about]}
  - {name: an editor deletes only their own, subject: user:editor, action: delete, list: post, expect: [launch]}
  - {name: a request cannot claim a stored page, subject: user:editor, resource: {id: page:imported, properties: {created_by: user:editor}}, deny: [update]}
  - {name: an editor leaves categories alone, subject: user:editor, resource: category:world, allow: [read], deny: [update, delete]}
  - {name: an editor manages no users, subject: user:editor, resource: user:viewer, deny: [read, update]}

  # Tenant admins. `context` is what the caller knows about the request.
  - {name: an admin needs a second factor, subject: user:admin, resource: tenant:news, deny: [view_dashboard, update], reason: mfa_required}
  - {name: but can still enrol one, subject: user:admin, resource: user:admin, allow: [manage_credentials]}
  - {name: only a true boolean counts, subject: user:admin, resource: tenant:news, context: {mfa: "false"}, deny: [view_dashboard]}
  - {name: with it they run the tenant, subject: user:admin, resource: tenant:news, context: {mfa: true}, allow: [view_dashboard, update, grant, invite_support], deny: [delete]}
  - {name: and all its content, subject: user:admin, action: update, list: page, context: {mfa: true}, expect: [home, about, imported]}
  - {name: and no other tenant, subject: user:admin, resource: page:prices, context: {mfa: true}, deny: [read]}
  - {name: nor the admin area, subject: user:admin, resource: platform:root, context: {mfa: true, admin_area: true}, deny: [administer]}
  - {name: a demo admin is exempt, subject: user:demo-admin, resource: tenant:news, allow: [view_dashboard]}

  # Platform staff.
  - {name: staff stay out of dashboards, subject: user:staff, resource: tenant:news, context: {admin_area: true}, deny: [view_dashboard, grant]}
  - {name: and out of drafts, subject: user:staff, resource: page:about, deny: [read]}
  - {name: and out of a tenant's credentials, subject: user:staff, resource: user:admin, context: {admin_area: true}, deny: [manage_credentials], reason: sealed}
  - {name: the admin area manages content, subject: user:staff, resource: page:about, context: {admin_area: true}, allow: [read, update]}

  # Support access and suspension. `time` sets the clock for one test.
  - {name: support acts as an admin, subject: user:invited-staff, resource: tenant:news, time: "2020-06-01T11:00:00Z", allow: [view_dashboard, update, grant], deny: [invite_support]}
  - {name: in that tenant only, subject: user:invited-staff, resource: tenant:shop, time: "2020-06-01T11:00:00Z", deny: [view_dashboard]}
  - {name: until the time is up, subject: user:invited-staff, resource: tenant:news, time: "2020-06-01T12:00:00Z", deny: [view_dashboard]}
  - {name: a suspended tenant's people are out, subject: user:closed-admin, resource: tenant:closed, context: {mfa: true}, deny: [view_dashboard], reason: inactive_subject}
