# What the model must decide on the sample data. Run these with `ambit test DIR`.
#
#   subject, resource, allow, deny   actions to allow and to deny; `reason` is each denial's
#   subject, action, list, expect    every entity of a type on which the subject may act
#   resource, action, who, expect    every principal of a type that may act on the resource

tests:
  # Tabs and the admin area.
  - {name: site user tabs, subject: user:plant-user, resource: site:plant, allow: [view_devices, view_data], deny: [view_firmware, list_members, grant], reason: no_grant}
  - {name: site admin tabs, subject: user:plant-admin, resource: site:plant, allow: [view_devices, view_data, view_firmware, list_members], deny: [grant, update, delete]}
  - {name: global admin tabs, subject: user:global, resource: site:plant, allow: [view_devices, view_data, view_firmware, grant]}
  - {name: admin area is open to a global admin, subject: user:global, resource: platform:root, allow: [administer]}
  - {name: admin area is closed to a site admin, subject: user:plant-admin, resource: platform:root, deny: [administer]}

  # Devices.
  - {name: site user only looks, subject: user:plant-user, resource: device:press, allow: [read], deny: [write, execute, update, move]}
  - {name: site admin operates but does not route, subject: user:plant-admin, resource: device:press, allow: [read, write, execute], deny: [update, delete, move]}
  - {name: global admin routes devices, subject: user:global, resource: device:press, allow: [update, delete, move]}
  - {name: no sight of another site, subject: user:plant-admin, resource: device:crane, deny: [read, write]}
  - {name: no members list of another site, subject: user:plant-admin, resource: site:depot, deny: [read, list_members]}

  # Creating: the resource is not stored yet, so `properties.parent` says where it would go.
  - {name: site admin uploads firmware, subject: user:plant-admin, resource: {id: firmware:new, properties: {parent: site:plant}}, allow: [create]}
  - {name: site user uploads nothing, subject: user:plant-user, resource: {id: firmware:new, properties: {parent: site:plant}}, deny: [create]}
  - {name: site admin creates no users, subject: user:plant-admin, resource: user:new, deny: [create]}
  - {name: global admin creates users, subject: user:global, resource: user:new, allow: [create]}
  - {name: site admin changes no account, subject: user:plant-admin, resource: user:plant-user, deny: [update, manage_credentials]}
  - {name: own password, subject: user:nowhere, resource: user:nowhere, allow: [read, manage_credentials], deny: [update]}

  # External records follow their device.
  - {name: telemetry follows its device, subject: user:plant-user, resource: {id: "telemetry:81", properties: {parent: device:press}}, allow: [read]}
  - {name: telemetry of another site, subject: user:plant-user, resource: {id: "telemetry:82", properties: {parent: device:crane}}, deny: [read]}
  - {name: telemetry of no known device, subject: user:global, resource: {id: "telemetry:83", properties: {parent: device:ghost}}, deny: [read], reason: unknown_resource}
  - {name: a request cannot move a stored device, subject: user:plant-user, resource: {id: device:crane, properties: {parent: site:plant}}, deny: [read]}
  - {name: no update across sites, subject: user:plant-admin, resource: {id: "firmware_update:1", properties: {parent: device:crane}}, deny: [create]}

  # Unassigned devices.
  - {name: unassigned device is seen by global admins only, resource: device:fresh, action: read, who: user, expect: [global]}
  - {name: so are its events, resource: {id: "event:5", properties: {parent: device:fresh}}, action: read, who: user, expect: [global]}
  - {name: unassigned device keeps working, subject: device:fresh, resource: device:fresh, allow: [publish]}
  - {name: a device speaks only for itself, subject: device:fresh, resource: device:press, deny: [publish]}

  # Several sites, and features switched for one membership.
  - {name: all sites at once, subject: user:two-sites, action: read, list: device, expect: [press, kiln, crane]}
  - {name: the site switcher, subject: user:two-sites, action: read, list: site, expect: [plant, depot]}
  - {name: global admin sees every device, subject: user:global, action: read, list: device, expect: [press, kiln, crane, boiler, fresh]}
  - {name: a flag switched off, subject: user:two-sites, resource: device:press, allow: [read], deny: [write, execute]}
  - {name: a flag switched on, subject: user:tailored, resource: firmware:plant-beta, allow: [read], deny: [delete]}
  - {name: rows come only from sites that give the flag, subject: user:tailored, action: read, list: device, expect: [press, kiln]}

  # Shared firmware.
  - {name: shared firmware is visible, subject: user:depot-admin, action: read, list: firmware, expect: [plant-2.1]}
  - {name: shared firmware stays its owner's, subject: user:depot-admin, resource: firmware:plant-2.1, deny: [delete]}

  # Suspension and expiry. `time` sets the clock for one test.
  - {name: an inactive site grants nothing, subject: user:annex-admin, action: read, list: device, expect: []}
  - {name: before expiry, subject: user:contractor, resource: device:crane, time: "2020-05-31T23:59:59Z", allow: [read]}
  - {name: at expiry, subject: user:contractor, resource: device:crane, time: "2020-06-01T00:00:00Z", deny: [read]}
  - {name: a disabled account, subject: user:left, resource: device:press, deny: [read], reason: inactive_subject}

  # Mistakes in a request deny.
  - {name: ids keep their case, subject: user:Global, resource: device:press, deny: [read]}
  - {name: a misspelt action, subject: user:global, resource: device:press, deny: [raed], reason: unknown_action}
