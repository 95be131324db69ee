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
  user: {principal: true, attrs: {email: {kind: string, unique: true}}}
  token: {principal: true}
  site:
    scope: true # a place people work in
    one_role: true # a principal has at most one grant at a site
    # Beyond the built-in read, create, update, delete, move, grant and list_members.
    # These three say which tabs an application shows for a site.
    actions: [view_devices, view_firmware, view_data]
    attrs: {description: string} # kinds: string, number, bool, list, ref
  device:
    principal: true
    # The types that may own it; without `parents`, only the platform.
    parents: [site, platform] # directly under the platform: not assigned yet
    actions: [write, execute, publish]
    attrs: {urn: string, model: string, status: string, last_seen: string}
  firmware: {parents: [site, platform], attrs: {version: string}}
  # External records stay in your database. A request names their device in properties.parent.
  firmware_update: {parents: [device], external: true}
  telemetry: {parents: [device], external: true}
  event: {parents: [device], external: true}

roles:
  # Features: small roles from which the site roles are built. A permission covers the entity
  # at which the role is granted, and everything beneath it.
  view_devices:
    permissions:
      - {types: [site], actions: [view_devices]}
      - {types: [device], actions: [read]}
  view_data:
    permissions:
      - {types: [site], actions: [view_data]}
      - {types: [telemetry, event], actions: [read]}
  view_firmware:
    permissions:
      - {types: [site], actions: [view_firmware]}
      - {types: [firmware, firmware_update], actions: [read]}
  manage_firmware:
    permissions:
      - {types: [firmware], actions: [create, update, delete]}
  perform_operations:
    permissions:
      - {types: [device], actions: [write, execute]}
      - {types: [firmware_update], actions: [create]}

  # The roles that people are given.
  site_user:
    at: [site] # where it may be granted
    includes: [view_devices, view_data] # the features it has by default
    # What one grant may switch on (`with`) or off (`without`).
    options: [view_devices, view_data, view_firmware, manage_firmware, perform_operations]
    permissions:
      - {types: [site], actions: [read]}
  site_admin:
    at: [site]
    includes: [view_devices, view_data, view_firmware, manage_firmware, perform_operations]
    options: [view_devices, view_data, view_firmware, manage_firmware, perform_operations]
    permissions:
      - {types: [site], actions: [read, list_members]}
  global_admin:
    at: [platform]
    assigns: all # (admin) the roles that its holder may give
    min_holders: 1 # (admin) the last holder stays
    permissions:
      - {types: all, actions: all}

  # `when` limits a permission: here, to the subject's own account.
  self_service:
    permissions:
      - {types: [user], actions: [read, manage_credentials], when: resource.ref == subject.ref}
  # A device publishes only for itself, whether or not it has a site.
  own_uplink:
    permissions:
      - {types: [device], actions: [publish], when: resource.ref == subject.ref}
  # For a service that asks for decisions about others.
  enforcer:
    at: [platform]
    permissions:
      - {types: [platform], actions: [decide]}

# Every stored user and device has these. Without `at`, a grant is made at the platform.
grants:
  - {to: "user:*", role: self_service}
  - {to: "device:*", role: own_uplink}
