# Names and details for the sample's records, which `make run` imports after the preset.

entities:
  - {id: user:root, name: Root admin, attrs: {email: root@orgs.example.com}}
  - {id: user:org-viewer, name: Org viewer, attrs: {email: org-viewer@orgs.example.com}}
  - {id: user:org-editor, name: Org editor, attrs: {email: org-editor@orgs.example.com}}
  - {id: user:org-admin, name: Org admin, attrs: {email: org-admin@orgs.example.com}}
  - {id: user:org-owner, name: Org owner, attrs: {email: org-owner@orgs.example.com}}
  - {id: user:group-viewer, name: Group viewer, attrs: {email: group-viewer@orgs.example.com}}
  - {id: user:group-editor, name: Group editor, attrs: {email: group-editor@orgs.example.com}}
  - {id: user:group-admin, name: Group admin, attrs: {email: group-admin@orgs.example.com}}
  - {id: user:group-owner, name: Group owner, attrs: {email: group-owner@orgs.example.com}}
  - {id: user:outsider, name: Outsider, attrs: {email: outsider@orgs.example.com}}
  - {id: org:acme, name: Acme}
  - {id: org:other, name: Other org}
  - {id: group:meters, name: Meters}
  - {id: group:valves, name: Valves}
  - {id: profile:meter, name: Meter}
  - {id: profile:valve, name: Valve}
  - {id: thing:m1, name: Meter 1}
  - {id: thing:v1, name: Valve 1}
