# Names and details for the sample's records, which `make run` imports after the preset.

entities:
  - {id: device:press, name: Press,
     attrs: {urn: 'urn:dev:press-01', model: HP-400, status: online, last_seen: '2025-06-01T08:30:00Z', telemetry: 212 bar}}
  - {id: device:kiln, name: Kiln,
     attrs: {urn: 'urn:dev:kiln-01', model: KL-9, status: online, last_seen: '2025-06-01T08:29:00Z', telemetry: 940 °C}}
  - {id: device:crane, name: Crane,
     attrs: {urn: 'urn:dev:crane-01', model: CR-12, status: offline, last_seen: '2025-05-28T16:05:00Z', telemetry: No load}}
  - {id: device:boiler, name: Boiler, attrs: {urn: 'urn:dev:boiler-01', model: BL-2, status: offline}}
  - {id: device:fresh, name: New sensor, attrs: {urn: 'urn:dev:sensor-77', model: TS-1, status: online}}
  - {id: firmware:plant-2.1, name: Plant controller, attrs: {version: '2.1'}}
  - {id: firmware:plant-beta, name: Plant controller beta, attrs: {version: 2.2-beta}}
  - {id: user:global, name: Global admin, attrs: {email: global@sites.example.com}}
  - {id: user:plant-admin, name: Plant admin, attrs: {email: plant-admin@sites.example.com}}
  - {id: user:plant-user, name: Plant user, attrs: {email: plant-user@sites.example.com}}
  - {id: user:depot-admin, name: Depot admin, attrs: {email: depot-admin@sites.example.com}}
  - {id: user:two-sites, name: Two-site user, attrs: {email: two-sites@sites.example.com}}
  - {id: user:tailored, name: Tailored user, attrs: {email: tailored@sites.example.com}}
  - {id: user:annex-admin, name: Annex admin, attrs: {email: annex-admin@sites.example.com}}
  - {id: user:contractor, name: Contractor, attrs: {email: contractor@sites.example.com}}
  - {id: user:nowhere, name: User of no site, attrs: {email: nowhere@sites.example.com}}
  - {id: user:left, name: Former employee, attrs: {email: left@sites.example.com}}
