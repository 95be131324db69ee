# What the model must decide on the sample data. Run these with `ambit test DIR`.
#
#   subject, resource, allow, deny   actions to allow and to deny; `reason` is each denial's
#   subject, action, list, expect    every entity of a type on which the subject may act
#   resource, action, who, expect    every principal of a type that may act on the resource
#
# `context` is what the caller knows about the request. `time` sets the clock for one test.

tests:
  # Everyday roles. For `create`, `properties.parent` says where the new entity would go.
  - {name: a technician reads a customer's freezer, subject: user:technician, resource: device:freezer-1, allow: [read]}
  - {name: a technician runs commands, subject: user:technician, resource: command:freezer-1/defrost, allow: [read, run], deny: [manage], reason: no_grant}
  - {name: a technician changes no device, subject: user:technician, resource: device:freezer-1, deny: [update, delete, move, manage_credentials], reason: no_grant}
  - {name: an engineer manages devices, subject: user:engineer, resource: device:freezer-1, allow: [update, delete, move, manage_credentials]}
  - {name: an engineer adds devices, subject: user:engineer, resource: {id: device:new, properties: {parent: site:harbour}}, allow: [create]}
  - {name: an engineer defines commands, subject: user:engineer, resource: command:freezer-1/defrost, allow: [manage]}
  - {name: an engineer gives no roles, subject: user:engineer, resource: site:harbour, allow: [read], deny: [grant, manage_roles, manage_rules], reason: no_grant}
  - {name: an unknown subject has nothing, subject: user:stranger, resource: device:freezer-1, deny: [read], reason: no_grant}

  # Reading a device implies neither commands nor credentials.
  - {name: a viewer gets no credentials, subject: user:store-clerk, resource: device:freezer-1, allow: [read], deny: [manage_credentials, receive_commands, update], reason: no_grant}
  - {name: a viewer gets no commands, subject: user:store-clerk, resource: command:freezer-1/defrost, deny: [read, run], reason: no_grant}
  - {name: a viewer silences no alarm, subject: user:store-clerk, resource: {id: alarm:1, properties: {parent: device:freezer-1}}, allow: [read], deny: [acknowledge], reason: no_grant}
  - {name: without a second factor only engineers issue a device's keys, resource: device:freezer-1, action: manage_credentials, who: user, expect: [engineer]}

  # Tenants cannot see each other.
  - {name: a tenant's admin sees one tenant, subject: user:polar-admin, action: read, list: tenant, context: &mfa {mfa: true}, expect: [polar]}
  - {name: a tenant's admin sees its own devices only, subject: user:rivervale-admin, action: read, list: device, context: *mfa, expect: [intake-pump, outlet-valve]}
  - {name: a tenant's admin sees its own people only, subject: user:rivervale-admin, action: read, list: user, context: *mfa, expect: [rivervale-admin, plant-technician, contractor]}
  - {name: another tenant's device is out of reach, subject: user:polar-admin, resource: device:intake-pump, context: *mfa, deny: [read, update, move, grant], reason: no_grant}
  - {name: another tenant's telemetry is out of reach, subject: user:polar-admin, resource: {id: telemetry:1, properties: {parent: device:intake-pump}}, context: *mfa, deny: [read], reason: no_grant}
  - {name: a request cannot claim another tenant's device, subject: user:polar-admin, resource: {id: device:intake-pump, properties: {parent: site:harbour}}, context: *mfa, deny: [read], reason: no_grant}
  - {name: only a tenant's own people see its valve, resource: device:outlet-valve, action: read, who: user, context: *mfa, expect: [rivervale-admin, plant-technician]}

  # Staff stop at the seal.
  - {name: staff see every tenant's record, subject: user:platform-admin, action: read, list: tenant, context: *mfa, expect: [polar, rivervale, sunfield]}
  - {name: staff create tenants, subject: user:platform-admin, resource: tenant:new, context: *mfa, allow: [create]}
  - {name: staff cannot let themselves in, subject: user:platform-admin, resource: tenant:polar, context: *mfa, allow: [update, delete], deny: [grant, invite_support, manage_roles, list_members, read_audit, decide], reason: sealed}
  - {name: staff cannot touch a tenant's device, subject: user:platform-admin, resource: device:freezer-1, context: *mfa, deny: [read, update, move, manage_credentials], reason: sealed}
  - {name: staff cannot take over a tenant's account, subject: user:platform-admin, resource: user:polar-admin, context: *mfa, deny: [read, update, manage_credentials], reason: sealed}
  - {name: staff list no devices, subject: user:platform-admin, action: read, list: device, context: *mfa, expect: []}
  - {name: staff cannot ask about others, subject: user:platform-admin, resource: platform:root, context: *mfa, allow: [administer], deny: [decide], reason: no_grant}
  - {name: staff need a second factor, subject: user:platform-admin, resource: platform:root, deny: [administer], reason: mfa_required}

  # Support access.
  - {name: invited staff look and change nothing, subject: user:platform-support, resource: device:freezer-1, context: *mfa, time: &invited "2025-06-01T11:00:00Z", allow: [read], deny: [update, manage_credentials], reason: sealed}
  - {name: invited staff run no commands, subject: user:platform-support, action: run, list: command, context: *mfa, time: *invited, expect: []}
  - {name: invited staff cannot prolong their stay, subject: user:platform-support, resource: tenant:polar, context: *mfa, time: *invited, deny: [grant, invite_support], reason: sealed}
  - {name: invited staff need a second factor, subject: user:platform-support, resource: device:freezer-1, time: *invited, deny: [read], reason: mfa_required}
  - {name: an invitation is to one tenant, subject: user:platform-support, resource: device:intake-pump, context: *mfa, time: *invited, deny: [read], reason: sealed}
  - {name: an invitation ends, subject: user:platform-support, resource: device:freezer-1, context: *mfa, time: "2025-06-01T12:00:00Z", deny: [read], reason: sealed}

  # Admins.
  - {name: an admin needs a second factor, subject: user:polar-admin, resource: tenant:polar, deny: [read, grant], reason: mfa_required}
  - {name: an admin can enrol one without it, subject: user:polar-admin, resource: user:polar-admin, allow: [read, manage_credentials]}
  - {name: an admin runs the tenant, subject: user:polar-admin, resource: tenant:polar, context: *mfa, allow: [update, grant, manage_roles, read_audit, invite_support], deny: [delete, move], reason: no_grant}
  - {name: an admin does not run the platform, subject: user:polar-admin, resource: platform:root, context: *mfa, deny: [administer, grant, decide], reason: no_grant}
  - {name: every admin above a site gives roles there, resource: site:harbour, action: grant, who: user, context: *mfa, expect: [polar-admin, freshway-admin, regional-manager]}
  - {name: nobody gives roles there without a second factor, resource: site:harbour, action: grant, who: user, expect: []}
  - {name: a site's admin manages no accounts, subject: user:depot-manager, action: manage_credentials, list: user, context: *mfa, expect: [depot-manager]}

  # Nested customers.
  - {name: a customer's admin reaches its sub-customers, subject: user:freshway-admin, action: update, list: site, context: *mfa, expect: [depot, harbour, hillside, old-town]}
  - {name: a sub-customer sees nothing above it, subject: user:regional-manager, action: read, list: customer, context: *mfa, expect: [freshway-north]}
  - {name: a customer sees its own devices, subject: user:medistore-admin, action: read, list: device, context: *mfa, expect: [vaccine-fridge]}
  - {name: customers cannot see each other, subject: user:freshway-admin, resource: device:vaccine-fridge, context: *mfa, deny: [read], reason: no_grant}
  - {name: a customer's admin cannot take over an account above, subject: user:freshway-admin, resource: user:engineer, context: *mfa, deny: [read, update, manage_credentials], reason: no_grant}

  # Sites, and features switched for one grant. Telemetry follows its device.
  - {name: a member sees their own sites, subject: user:store-manager, action: read, list: site, expect: [harbour, hillside]}
  - {name: a viewer reads telemetry, subject: user:store-clerk, resource: {id: telemetry:1, properties: {parent: device:freezer-1}}, allow: [read], deny: [create, delete], reason: no_grant}
  - {name: a feature can be switched off, subject: user:store-manager, resource: {id: telemetry:1, properties: {parent: device:dairy-case}}, deny: [read], reason: no_grant}
  - {name: a feature can be switched on, subject: user:pharmacist, action: run, list: command, expect: [vaccine-fridge/self-test]}

  # Groups and custom roles.
  - {name: a role at a group covers its devices, subject: user:auditor, action: read, list: device, expect: [compressor-1, compressor-2]}
  - {name: an automatic group needs no upkeep, subject: user:installer, action: update, list: device, expect: [spare]}
  - {name: a new device is in the automatic group, subject: user:installer, resource: {id: device:new, properties: {parent: tenant:polar}}, allow: [create]}
  - {name: a device at a site is not, subject: user:installer, resource: {id: device:new, properties: {parent: site:harbour}}, deny: [create], reason: no_grant}
  - {name: the auditor reads energy, subject: user:auditor, resource: {id: telemetry:1, properties: {parent: device:compressor-1, metric: energy}}, allow: [read]}
  - {name: the auditor reads no other metric, subject: user:auditor, resource: {id: telemetry:1, properties: {parent: device:compressor-1, metric: pressure}}, deny: [read], reason: no_grant}
  - {name: a customer's own role answers alarms, subject: user:night-guard, resource: {id: alarm:1, properties: {parent: device:cold-room}}, allow: [read, acknowledge]}
  - {name: a contractor works on the pumps, subject: user:contractor, action: run, list: command, time: "2025-06-30T23:59:59Z", expect: [intake-pump/restart]}
  - {name: a contractor's access ends, subject: user:contractor, resource: command:intake-pump/restart, time: "2025-07-01T00:00:00Z", deny: [run], reason: no_grant}

  # Commands at the depot need both a role and a rule.
  - {name: a rule allows everyday commands, subject: user:technician, resource: command:cold-room/defrost, allow: [read, run]}
  - {name: a named command beats all commands, subject: user:technician, resource: command:compressor-1/shut-down, allow: [read], deny: [run], reason: rule_denied}
  - {name: a group beats all users, subject: user:trainee, resource: command:cold-room/defrost, deny: [run], reason: rule_denied}
  - {name: rules bind at the depot only, subject: user:trainee, action: run, list: command, expect: [compressor-1/self-test, freezer-1/defrost, dairy-case/defrost]}
  - {name: engineers and the depot's admin shut the compressor down, resource: command:compressor-1/shut-down, action: run, who: user, context: *mfa, expect: [engineer, depot-manager]}
  - {name: a rule adds nothing to a role, subject: user:night-guard, resource: command:cold-room/defrost, deny: [read, run], reason: no_grant}
  - {name: no rule means no for admins too, subject: user:polar-admin, resource: command:cold-room/defrost, context: *mfa, deny: [update, delete], reason: no_rule}
  - {name: a token has a rule of its own, subject: token:scheduler, resource: command:cold-room/defrost, allow: [run]}
  - {name: rules for users do not cover tokens, subject: token:scheduler, resource: command:compressor-1/self-test, deny: [run], reason: no_rule}

  # Dashboards.
  - {name: a technician makes dashboards, subject: user:store-manager, resource: {id: dashboard:new, properties: {parent: site:harbour}}, allow: [create]}
  - {name: the owner changes and shares one, subject: user:store-manager, resource: dashboard:temperatures, allow: [read, update, delete, grant]}
  - {name: a dashboard is private until shared, resource: dashboard:service-notes, action: read, who: user, expect: [technician]}
  - {name: a request cannot claim a dashboard, subject: user:store-manager, resource: {id: dashboard:service-notes, properties: {created_by: user:store-manager}}, deny: [read], reason: no_grant}
  - {name: an editor cannot pass one on, subject: user:store-clerk, resource: dashboard:temperatures, allow: [read, update], deny: [delete, grant], reason: no_grant}
  - {name: Everyone leaves out the customers' people, resource: dashboard:fleet-health, action: read, who: user, expect: [polar-admin, engineer, technician, trainee, installer, auditor]}
  - {name: a shared dashboard can be read, subject: user:wall-display, resource: dashboard:temperatures, allow: [read], deny: [update], reason: no_grant}
  - {name: sharing a dashboard exposes no device, subject: user:wall-display, action: read, list: device, expect: []}
  - {name: sharing a dashboard exposes no telemetry, subject: user:wall-display, resource: {id: telemetry:1, properties: {parent: device:freezer-1}}, deny: [read], reason: no_grant}

  # Firmware.
  - {name: an engineer uploads firmware, subject: user:engineer, resource: {id: firmware:new, properties: {parent: tenant:polar}}, allow: [create]}
  - {name: a site sees the binary shared with it, subject: user:store-manager, action: read, list: firmware, expect: [fc200-2.4]}
  - {name: sharing a binary gives no control of it, subject: user:store-manager, resource: firmware:fc200-2.4, deny: [update, delete, grant], reason: no_grant}
  - {name: a member without the feature does not see it, subject: user:store-clerk, resource: firmware:fc200-2.4, deny: [read], reason: no_grant}
  - {name: only engineers start an update, resource: {id: firmware_update:1, properties: {parent: device:freezer-1}}, action: create, who: user, expect: [engineer]}

  # Devices and services as subjects.
  - {name: a device reports for itself, subject: device:freezer-1, resource: {id: telemetry:1, properties: {parent: device:freezer-1}}, allow: [create], deny: [read], reason: no_grant}
  - {name: a device cannot report for another, subject: device:freezer-1, resource: {id: telemetry:1, properties: {parent: device:freezer-2}}, deny: [create], reason: no_grant}
  - {name: only the device receives its commands, resource: device:freezer-1, action: receive_commands, who: device, expect: [freezer-1]}
  - {name: a device learns of its own updates only, resource: {id: firmware_update:1, properties: {parent: device:freezer-1}}, action: read, who: device, expect: [freezer-1]}
  - {name: an unassigned device works too, subject: device:spare, resource: device:spare, allow: [receive_commands], deny: [update, manage_credentials], reason: no_grant}
  - {name: the gateway asks about anyone, subject: token:gateway, resource: platform:root, allow: [decide], deny: [administer], reason: no_grant}
  - {name: the gateway itself reads nothing, subject: token:gateway, action: read, list: device, expect: []}
  - {name: a tenant's service asks about that tenant only, subject: token:polar-portal, action: decide, list: tenant, expect: [polar]}

  # Suspension.
  - {name: a disabled account has nothing, subject: user:former-technician, resource: device:freezer-1, deny: [read], reason: inactive_subject}
  - {name: a suspended site grants nothing, subject: user:store-manager, resource: device:deli-counter, deny: [read], reason: no_grant}
  - {name: a suspended tenant's people are out, subject: user:sunfield-admin, resource: tenant:sunfield, context: *mfa, deny: [read], reason: inactive_subject}
  - {name: a suspended tenant's devices are out, subject: device:inverter, resource: {id: telemetry:1, properties: {parent: device:inverter}}, deny: [create], reason: inactive_subject}
