# One organisation whose devices are grouped into sites.
#
# People are members of sites, as a Site User or a Site Admin, and one membership can switch
# single features on or off. Global Admins run everything.
#
#   platform:root
#   |- user, token
#   |- device, firmware      not assigned to a site
#   `- site
#      |- firmware
#      `- device
#         `- telemetry, event, firmware_update
#
# To adapt it:
#   Another kind of record   Add a type with `parents: [site]` or `[device]`, and name it in a
#                            feature's permissions.
#   Another feature          Add a role like view_data. List it in the `options` of both site
#                            roles, and in the `includes` of those that have it by default.
#   Sites within sites       Give site `parents: [platform, site]`. A grant covers the sites
#                            beneath it.
#
# Fields marked (admin) declare how access is to be administered. They are validated, and
# have no effect on a decision.

types:
  # A principal can be the subject of a request. One with a unique `email` is a person, who signs in.
  user:
    principal: true
    attrs: {email: {kind: string, unique: true}}
    presentation: {label: User}
  token:
    principal: true
    presentation: {label: API token}
  site:
    scope: true # a place people work in
    one_role: true # a principal has at most one grant at a site
    # Beyond the built-in read, create, update, delete, move, grant and list_members.
    # These three say which tabs an application shows for a site.
    actions: [view_devices, view_firmware, view_data]
    attrs: {description: string} # kinds: string, number, bool, list, ref
    # How the console shows a type or a role. A scope type may also set the tabs.
    presentation:
      icon: pin
      columns: [description]
      everywhere: All sites
      tabs:
        - {label: Devices, icon: chip, needs: view_devices, parts: [{type: device, read_only: true}]}
        - label: Firmware
          icon: package
          needs: view_firmware
          parts:
            - {type: firmware}
            - {type: firmware_update}
        - {label: Data, icon: chart, needs: view_data, parts: [{type: telemetry}, {type: event}]}
        - label: Permissions
          icon: shield
          parts:
            - {screen: members, label: User roles}
            - {screen: routing, type: device, label: Device routing}
  device:
    principal: true
    # The types that may own it; without `parents`, only the platform.
    parents: [site, platform] # directly under the platform: not assigned yet
    actions: [write, execute, publish, receive_commands]
    # What an MQTT topic, or a path behind nginx, stands for. `{device}` is a device's id.
    topics:
      devices/{device}/telemetry: {publish: publish}
      devices/{device}/events: {publish: publish}
      devices/{device}/commands: {publish: execute, receive: receive_commands}
      devices/{device}/settings: {publish: write, receive: receive_commands}
      devices/{device}/firmware: {receive: receive_commands}
    routes:
      /devices/{device}: {GET: read, PUT: write}
      /devices/{device}/commands: {POST: execute}
    attrs: {urn: string, model: string, status: string, last_seen: string, telemetry: string}
    presentation:
      icon: chip
      columns: [urn, model, status, last_seen, telemetry, parent]
      labels: {urn: URN, parent: Site}
      formats: {urn: code, status: badge, last_seen: time}
      supplied: [status, last_seen, telemetry]
      unassigned: [platform]
  firmware:
    parents: [site, platform]
    attrs: {version: string}
    routes:
      /firmware/{firmware}: {GET: read, DELETE: delete}
      /sites/{site}/firmware: {POST: create}
    presentation: {label: Firmware, plural: Firmware, icon: package, labels: {parent: Site}}
  # External records stay in your database. A request names their device in properties.parent.
  firmware_update:
    parents: [device]
    external: true
    topics:
      devices/{device}/firmware: {publish: create}
    presentation: {icon: package, link: 'https://portal.example.com/updates?scope={scope}'}
  telemetry:
    parents: [device]
    external: true
    topics:
      devices/{device}/telemetry: {receive: read}
    routes:
      /devices/{device}/telemetry: {GET: read}
    presentation: {plural: Telemetry, icon: chart, link: 'https://portal.example.com/telemetry?scope={scope}'}
  event:
    parents: [device]
    external: true
    topics:
      devices/{device}/events: {receive: read}
    presentation: {icon: bell, link: 'https://portal.example.com/events?scope={scope}'}

roles:
  # Features: small roles from which the site roles are built. A permission covers the entity
  # at which the role is granted, and everything beneath it.
  view_devices:
    permissions:
      - {types: [site], actions: [view_devices]}
      - {types: [device], actions: [read]}
    presentation: {offered_at: []}
  view_data:
    permissions:
      - {types: [site], actions: [view_data]}
      - {types: [telemetry, event], actions: [read]}
    presentation: {offered_at: []}
  view_firmware:
    permissions:
      - {types: [site], actions: [view_firmware]}
      - {types: [firmware, firmware_update], actions: [read]}
    presentation: {offered_at: [firmware]}
  manage_firmware:
    permissions:
      - {types: [firmware], actions: [create, update, delete]}
    presentation: {offered_at: []}
  perform_operations:
    permissions:
      - {types: [device], actions: [write, execute]}
      - {types: [firmware_update], actions: [create]}
    presentation: {offered_at: []}

  # The roles that people are given.
  site_user:
    at: [site] # where it may be granted
    includes: [view_devices, view_data] # the features it has by default
    # What one grant may switch on (`with`) or off (`without`).
    options: [view_devices, view_data, view_firmware, manage_firmware, perform_operations]
    permissions:
      - {types: [site], actions: [read]}
    presentation: {label: Site User, description: Sees the devices and their data}
  site_admin:
    at: [site]
    includes: [view_devices, view_data, view_firmware, manage_firmware, perform_operations]
    options: [view_devices, view_data, view_firmware, manage_firmware, perform_operations]
    permissions:
      - {types: [site], actions: [read, list_members]}
    presentation: {label: Site Admin, description: 'Has every feature, and sees the members'}
  global_admin:
    at: [platform]
    assigns: all # (admin) the roles that its holder may give
    min_holders: 1 # (admin) the last holder stays
    permissions:
      - {types: all, actions: all}
    presentation: {label: Global Admin, description: 'Runs everything, at every site'}

  # `when` limits a permission: here, to the subject's own account.
  self_service:
    permissions:
      - {types: [user], actions: [read, manage_credentials], when: resource.ref == subject.ref}
    presentation: {offered_at: []}
  # A device reports and takes orders only for itself, whether or not it has a site.
  own_uplink:
    permissions:
      - {types: [device], actions: [publish, receive_commands], when: resource.ref == subject.ref}
    presentation: {offered_at: []}
  # For a service that asks for decisions about others.
  enforcer:
    at: [platform]
    permissions:
      - {types: [platform], actions: [decide]}
    presentation: {label: Decision service, description: Asks for decisions about others}

# Every stored user and device has these. Without `at`, a grant is made at the platform.
grants:
  - {to: "user:*", role: self_service}
  - {to: "device:*", role: own_uplink}
