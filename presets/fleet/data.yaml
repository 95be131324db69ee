# A sample platform: a refrigeration company with its customers, and two other tenants. Replace
# them with your own.
#
#   tenant:polar                     Polar Refrigeration
#   |- customer:freshway
#   |  |- site:depot                 rules govern its commands
#   |  `- customer:freshway-north
#   |     |- site:harbour
#   |     |- site:hillside
#   |     `- site:old-town           suspended
#   `- customer:medistore
#      `- site:pharmacy
#   tenant:rivervale                 Rivervale Water
#   `- site:waterworks
#   tenant:sunfield                  suspended

# A role with an `owner` is a custom role, usable at that scope and beneath it.
roles:
  energy_auditor:
    owner: tenant:polar
    name: Energy auditor
    includes: [view_devices]
    permissions:
      - {types: [telemetry], actions: [read], when: resource.metric == "energy"}
  alarm_responder:
    owner: customer:freshway
    name: Alarm responder
    includes: [view_devices]
    permissions:
      - {types: [alarm], actions: [read, acknowledge]}

# An id is `type:id`. An entity without a `parent` is directly under the platform.
entities:
  # The platform's staff and services.
  - {id: user:platform-admin, name: Platform admin, attrs: {email: admin@example.com}}
  - {id: user:platform-support, name: Platform support, attrs: {email: support@example.com}}
  - {id: token:gateway, name: API gateway}

  # Polar Refrigeration. Groups with ids like the first three are those that `on_create` adds.
  - {id: tenant:polar, name: Polar Refrigeration, attrs: {plan: enterprise}}
  - {id: user_group:tenant:polar/admins, parent: tenant:polar, name: Administrators}
  # An `auto` group holds every entity of its member types that has the same parent.
  - {id: user_group:tenant:polar/everyone, parent: tenant:polar, name: Everyone, auto: true}
  - {id: device_group:tenant:polar/unassigned, parent: tenant:polar, name: Unassigned devices, auto: true}
  - {id: user_group:engineers, parent: tenant:polar, name: Engineers}
  - {id: user_group:field-service, parent: tenant:polar, name: Field service}
  - {id: user_group:trainees, parent: tenant:polar, name: Trainees}
  # An entity has one parent, and can be in many of that parent's groups.
  - {id: user:polar-admin, parent: tenant:polar, name: Polar admin, groups: [user_group:tenant:polar/admins],
     attrs: {email: admin@polar.example.com}}
  - {id: user:engineer, parent: tenant:polar, name: Refrigeration engineer, groups: [user_group:engineers],
     attrs: {email: engineer@polar.example.com}}
  - {id: user:technician, parent: tenant:polar, name: Field technician, groups: [user_group:field-service],
     attrs: {email: technician@polar.example.com}}
  - {id: user:trainee, parent: tenant:polar, name: Trainee technician, groups: [user_group:field-service, user_group:trainees],
     attrs: {email: trainee@polar.example.com}}
  - {id: user:former-technician, parent: tenant:polar, name: Former technician, groups: [user_group:field-service],
     attrs: {email: former@polar.example.com}, active: false} # a disabled account: denied everything
  - {id: user:installer, parent: tenant:polar, name: Installer, attrs: {email: installer@polar.example.com}}
  - {id: user:auditor, parent: tenant:polar, name: Energy auditor, attrs: {email: auditor@polar.example.com}}
  - {id: token:scheduler, parent: tenant:polar, name: Defrost scheduler}
  - {id: token:polar-portal, parent: tenant:polar, name: Customer portal}
  - {id: device:spare, parent: tenant:polar, name: Spare controller, attrs: {serial: FC2-10492, model: FC-200, status: offline}}
  - {id: firmware:fc200-2.4, parent: tenant:polar, name: FC-200 stable, attrs: {version: 2.4.1}}
  - {id: firmware:fc200-2.5-beta, parent: tenant:polar, name: FC-200 beta, attrs: {version: 2.5.0-beta.2}}
  # `created_by` decides who owns a dashboard.
  - {id: dashboard:fleet-health, parent: tenant:polar, name: Fleet health, created_by: user:engineer}

  # Freshway Markets, a customer of Polar, and its depot.
  - {id: customer:freshway, parent: tenant:polar, name: Freshway Markets}
  - {id: user_group:customer:freshway/admins, parent: customer:freshway, name: Administrators}
  - {id: user_group:customer:freshway/everyone, parent: customer:freshway, name: Everyone, auto: true}
  - {id: device_group:customer:freshway/unassigned, parent: customer:freshway, name: Unassigned devices, auto: true}
  - {id: user:freshway-admin, parent: customer:freshway, name: Freshway admin, groups: [user_group:customer:freshway/admins],
     attrs: {email: admin@freshway.example.com}}
  - {id: user:depot-manager, parent: customer:freshway, name: Depot manager, attrs: {email: depot@freshway.example.com}}
  - {id: user:night-guard, parent: customer:freshway, name: Night guard, attrs: {email: security@freshway.example.com}}

  - {id: site:depot, parent: customer:freshway, name: Central depot, ruled: [command], # the types that its rules govern
     attrs: {description: Chilled and frozen goods for every store}}
  - {id: device_group:compressors, parent: site:depot, name: Compressors}
  - {id: device:compressor-1, parent: site:depot, name: Compressor 1, groups: [device_group:compressors],
     attrs: {serial: CP9-00318, model: CP-900, status: online}}
  - {id: device:compressor-2, parent: site:depot, name: Compressor 2, groups: [device_group:compressors],
     attrs: {serial: CP9-00322, model: CP-900, status: maintenance}}
  - {id: device:cold-room, parent: site:depot, name: Cold room, attrs: {serial: FC2-10077, model: FC-200, status: online}}
  - {id: command:compressor-1/self-test, parent: device:compressor-1, name: Self-test}
  - {id: command:compressor-1/shut-down, parent: device:compressor-1, name: Shut down}
  - {id: command:cold-room/defrost, parent: device:cold-room, name: Defrost}

  # Freshway North, a customer within a customer, and its stores.
  - {id: customer:freshway-north, parent: customer:freshway, name: Freshway North}
  - {id: user_group:customer:freshway-north/admins, parent: customer:freshway-north, name: Administrators}
  - {id: user_group:customer:freshway-north/everyone, parent: customer:freshway-north, name: Everyone, auto: true}
  - {id: device_group:customer:freshway-north/unassigned, parent: customer:freshway-north, name: Unassigned devices, auto: true}
  - {id: user:regional-manager, parent: customer:freshway-north, name: Regional manager,
     groups: [user_group:customer:freshway-north/admins], attrs: {email: north@freshway.example.com}}
  - {id: user:store-manager, parent: customer:freshway-north, name: Store manager, attrs: {email: harbour@freshway.example.com}}
  - {id: user:store-clerk, parent: customer:freshway-north, name: Store clerk, attrs: {email: clerk@freshway.example.com}}
  - {id: user:wall-display, parent: customer:freshway-north, name: Wall display,
     attrs: {email: display@freshway.example.com, home_dashboard: dashboard:temperatures, full_screen: true}}

  - {id: site:harbour, parent: customer:freshway-north, name: Harbour store}
  - {id: device:freezer-1, parent: site:harbour, name: Freezer 1, attrs: {serial: FC2-10231, model: FC-200, status: online}}
  - {id: device:freezer-2, parent: site:harbour, name: Freezer 2, attrs: {serial: FC2-10232, model: FC-200, status: online}}
  - {id: command:freezer-1/defrost, parent: device:freezer-1, name: Defrost}
  - {id: dashboard:temperatures, parent: site:harbour, name: Store temperatures, created_by: user:store-manager}
  - {id: dashboard:service-notes, parent: site:harbour, name: Service notes, created_by: user:technician}
  - {id: site:hillside, parent: customer:freshway-north, name: Hillside store}
  - {id: device:dairy-case, parent: site:hillside, name: Dairy case, attrs: {serial: FC2-10305, model: FC-200, status: online}}
  - {id: command:dairy-case/defrost, parent: device:dairy-case, name: Defrost}
  - {id: site:old-town, parent: customer:freshway-north, name: Old Town store, active: false} # suspended, with all beneath it
  - {id: device:deli-counter, parent: site:old-town, name: Deli counter, attrs: {serial: FC1-04410, model: FC-100, status: offline}}

  # MediStore, another customer of Polar.
  - {id: customer:medistore, parent: tenant:polar, name: MediStore Pharmacies}
  - {id: user_group:customer:medistore/admins, parent: customer:medistore, name: Administrators}
  - {id: user_group:customer:medistore/everyone, parent: customer:medistore, name: Everyone, auto: true}
  - {id: device_group:customer:medistore/unassigned, parent: customer:medistore, name: Unassigned devices, auto: true}
  - {id: user:medistore-admin, parent: customer:medistore, name: MediStore admin, groups: [user_group:customer:medistore/admins],
     attrs: {email: admin@medistore.example.com}}
  - {id: user:pharmacist, parent: customer:medistore, name: Pharmacist, attrs: {email: pharmacist@medistore.example.com}}
  - {id: site:pharmacy, parent: customer:medistore, name: High Street pharmacy}
  - {id: device:vaccine-fridge, parent: site:pharmacy, name: Vaccine fridge, attrs: {serial: MF5-00864, model: MF-50, status: online}}
  - {id: command:vaccine-fridge/self-test, parent: device:vaccine-fridge, name: Self-test}

  # Rivervale Water, a second tenant.
  - {id: tenant:rivervale, name: Rivervale Water, attrs: {plan: standard}}
  - {id: user_group:tenant:rivervale/admins, parent: tenant:rivervale, name: Administrators}
  - {id: user_group:tenant:rivervale/everyone, parent: tenant:rivervale, name: Everyone, auto: true}
  - {id: device_group:tenant:rivervale/unassigned, parent: tenant:rivervale, name: Unassigned devices, auto: true}
  - {id: user:rivervale-admin, parent: tenant:rivervale, name: Rivervale admin, groups: [user_group:tenant:rivervale/admins],
     attrs: {email: admin@rivervale.example.com}}
  - {id: user:plant-technician, parent: tenant:rivervale, name: Plant technician, attrs: {email: plant@rivervale.example.com}}
  - {id: user:contractor, parent: tenant:rivervale, name: Pump contractor, attrs: {email: contractor@rivervale.example.com}}
  - {id: site:waterworks, parent: tenant:rivervale, name: Waterworks}
  - {id: device_group:pumps, parent: site:waterworks, name: Pumps}
  - {id: device:intake-pump, parent: site:waterworks, name: Intake pump, groups: [device_group:pumps],
     attrs: {serial: VP4-77120, model: VP-40, status: online}}
  - {id: device:outlet-valve, parent: site:waterworks, name: Outlet valve, attrs: {serial: AV1-20931, model: AV-12, status: online}}
  - {id: command:intake-pump/restart, parent: device:intake-pump, name: Restart}
  - {id: command:outlet-valve/close, parent: device:outlet-valve, name: Close}

  # Sunfield Solar, a suspended tenant.
  - {id: tenant:sunfield, name: Sunfield Solar, active: false, attrs: {plan: trial}}
  - {id: user:sunfield-admin, parent: tenant:sunfield, name: Sunfield admin, attrs: {email: admin@sunfield.example.com}}
  - {id: device:inverter, parent: tenant:sunfield, name: Roof inverter, attrs: {serial: SI8-51006, model: SI-8, status: offline}}

# A grant gives a `role` `to` someone `at` an entity. A grant to a group is for all its members.
grants:
  # The platform.
  - {to: user:platform-admin, role: platform_admin}
  - {to: user:platform-support, role: platform_admin}
  - {to: token:gateway, role: enforcer}
  # Support access. Like any grant, it ends at `until`.
  - {to: user:platform-support, role: support, at: tenant:polar, until: "2025-06-01T12:00:00Z"}

  # Administrators.
  - {to: user_group:tenant:polar/admins, role: admin, at: tenant:polar}
  - {to: user_group:customer:freshway/admins, role: admin, at: customer:freshway}
  - {to: user_group:customer:freshway-north/admins, role: admin, at: customer:freshway-north}
  - {to: user_group:customer:medistore/admins, role: admin, at: customer:medistore}
  - {to: user_group:tenant:rivervale/admins, role: admin, at: tenant:rivervale}
  - {to: user:sunfield-admin, role: admin, at: tenant:sunfield}
  - {to: user:depot-manager, role: admin, at: site:depot}

  # Polar's people and services.
  - {to: user_group:engineers, role: engineer, at: tenant:polar}
  - {to: user_group:field-service, role: technician, at: customer:freshway}
  - {to: user:installer, role: engineer, at: device_group:tenant:polar/unassigned}
  - {to: user:auditor, role: energy_auditor, at: device_group:compressors}
  - {to: token:scheduler, role: operate_devices, at: customer:freshway}
  - {to: token:polar-portal, role: enforcer, at: tenant:polar}

  # Its customers' people. `with` and `without` switch the role's options for one grant.
  - {to: user:night-guard, role: alarm_responder, at: site:depot}
  - {to: user:store-manager, role: technician, at: site:harbour}
  - {to: user:store-manager, role: viewer, at: site:hillside, without: [view_data]}
  - {to: user:store-manager, role: technician, at: site:old-town}
  - {to: user:store-clerk, role: viewer, at: site:harbour}
  - {to: user:pharmacist, role: viewer, at: site:pharmacy, with: [operate_devices]}

  # Shared dashboards.
  - {to: user_group:tenant:polar/everyone, role: dashboard_viewer, at: dashboard:fleet-health}
  - {to: user:wall-display, role: dashboard_viewer, at: dashboard:temperatures}
  - {to: user:store-clerk, role: dashboard_editor, at: dashboard:temperatures}
  # One of Polar's binaries, shared with whoever may see firmware at the Harbour store.
  - {to: site:harbour, holding: view_firmware, role: view_firmware, at: firmware:fc200-2.4}

  # Rivervale's people.
  - {to: user:plant-technician, role: technician, at: site:waterworks}
  - {to: user:contractor, role: technician, at: device_group:pumps, until: "2025-07-01T00:00:00Z"}

# At the depot, a request on a command needs both a role and a rule. Of the rules that match, the
# one with the most specific `who` wins:
#   one principal > holders of a role > one group > any group > all of a type
# Then a named resource beats `type:*`, and then deny beats allow. No match denies.
rules:
  # People read and run what their roles allow, except the shut-down.
  - {at: site:depot, effect: allow, who: "user:*", actions: [read, run], resource: "command:*"}
  - {at: site:depot, effect: deny, who: "user:*", actions: [run], resource: command:compressor-1/shut-down}
  # Trainees run nothing but the self-test.
  - {at: site:depot, effect: deny, who: user_group:trainees, actions: [run], resource: "command:*"}
  - {at: site:depot, effect: allow, who: user_group:trainees, actions: [run], resource: command:compressor-1/self-test}
  # Engineers and the depot's own admins are not held back.
  - {at: site:depot, effect: allow, who: user_group:engineers, actions: all, resource: "command:*"}
  - {at: site:depot, effect: allow, who: site:depot, holding: admin, actions: all, resource: "command:*"}
  # Rules for users do not cover tokens.
  - {at: site:depot, effect: allow, who: token:scheduler, actions: [run], resource: command:cold-room/defrost}
