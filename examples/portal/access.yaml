# The services of this example, beside the `sites` preset.

types:
  platform: {actions: [follow_changes]}

roles:
  portal_service:
    at: [platform]
    permissions:
      # It stores what devices send, and knows which site each stands in.
      - {types: [device, telemetry, event], actions: [read]}
      # It passes on what people ask for, once Ambit has allowed them.
      - {types: [device], actions: [execute]}
      - {types: [firmware_update], actions: [create]}
    presentation: {label: Portal service, offered_at: []}
  # For the broker's plugin, which keeps a copy of all facts.
  follower:
    at: [platform]
    permissions:
      - {types: [platform], actions: [follow_changes]}
    presentation: {label: Follower, offered_at: []}

entities:
  - {id: token:portal, name: Fleet portal}
  - {id: token:broker, name: MQTT broker}

grants:
  - {to: token:portal, role: portal_service}
  - {to: token:portal, role: enforcer}
  - {to: token:broker, role: follower}
