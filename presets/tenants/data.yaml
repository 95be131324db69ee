# Sample tenants, people and content. Replace them with your own.
#
# An id is `type:id`. An entity without a `parent` is directly under the platform.

entities:
  - {id: user:staff}
  - {id: user:invited-staff}
  - {id: tenant:news}
  - {id: tenant:shop}
  - {id: tenant:closed, active: false} # suspended, with its people and content

  - {id: user:admin, parent: tenant:news}
  - {id: user:demo-admin, parent: tenant:news, attrs: {demo: true}} # needs no second factor
  - {id: user:editor, parent: tenant:news}
  - {id: user:other-editor, parent: tenant:news}
  - {id: user:viewer, parent: tenant:news}
  - {id: user:shop-admin, parent: tenant:shop}
  - {id: user:closed-admin, parent: tenant:closed}

  # `created_by` decides which editor may change it.
  - {id: page:home, parent: tenant:news, created_by: user:admin, attrs: {status: published}}
  - {id: page:about, parent: tenant:news, created_by: user:editor, attrs: {status: draft}}
  - {id: page:imported, parent: tenant:news} # no creator and no status
  - {id: post:launch, parent: tenant:news, created_by: user:editor, attrs: {status: published}}
  - {id: post:old, parent: tenant:news, created_by: user:other-editor, attrs: {status: archived}}
  - {id: category:world, parent: tenant:news}
  - {id: page:prices, parent: tenant:shop, attrs: {status: draft}}
  - {id: page:gone, parent: tenant:closed, attrs: {status: published}}

# A grant gives a `role` `to` someone `at` an entity.
grants:
  - {to: user:staff, role: superuser}
  - {to: user:invited-staff, role: superuser}
  # Support access, which ends at `until`.
  - {to: user:invited-staff, role: support, at: tenant:news, until: "2020-06-01T12:00:00Z"}
  # `anyone` includes visitors who are not stored here.
  - {to: anyone, role: public, at: tenant:news}
  - {to: anyone, role: public, at: tenant:shop}
  - {to: anyone, role: public, at: tenant:closed}
  # Each tenant's people.
  - {to: user:admin, role: tenant_admin, at: tenant:news}
  - {to: user:demo-admin, role: tenant_admin, at: tenant:news}
  - {to: user:editor, role: editor, at: tenant:news}
  - {to: user:other-editor, role: editor, at: tenant:news}
  - {to: user:viewer, role: viewer, at: tenant:news}
  - {to: user:shop-admin, role: tenant_admin, at: tenant:shop}
  - {to: user:closed-admin, role: tenant_admin, at: tenant:closed}
