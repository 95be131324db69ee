# Names and details for the sample's records, which `make run` imports after the preset.

entities:
  - {id: user:staff, name: Superuser, attrs: {email: staff@tenants.example.com}}
  - {id: user:invited-staff, name: Invited staff, attrs: {email: invited-staff@tenants.example.com}}
  - {id: tenant:news, name: News}
  - {id: tenant:shop, name: Shop}
  - {id: tenant:closed, name: Closed}
  - {id: user:admin, name: News admin, attrs: {email: admin@tenants.example.com}}
  - {id: user:demo-admin, name: Demo admin, attrs: {email: demo-admin@tenants.example.com}}
  - {id: user:editor, name: Editor, attrs: {email: editor@tenants.example.com}}
  - {id: user:other-editor, name: Other editor, attrs: {email: other-editor@tenants.example.com}}
  - {id: user:viewer, name: Viewer, attrs: {email: viewer@tenants.example.com}}
  - {id: user:shop-admin, name: Shop admin, attrs: {email: shop-admin@tenants.example.com}}
  - {id: user:closed-admin, name: Closed admin, attrs: {email: closed-admin@tenants.example.com}}
  - {id: page:home, name: Home}
  - {id: page:about, name: About}
  - {id: page:imported, name: Imported}
  - {id: post:launch, name: Launch}
  - {id: post:old, name: Old}
  - {id: category:world, name: World}
  - {id: page:prices, name: Prices}
  - {id: page:gone, name: Gone}
