types:
  site: {scope: true, sealed: true, parents: &up [platform, site], one_role: true, admin_role: r,
    on_create: {entities: [{id: team:$id, parent: $self, auto: true}], grants: [{to: $creator, role: r, at: $self}]}}
  user: {principal: true, parents: *up, attrs: {n: number, m: {kind: string, unique: true}}}
  team: {members: [user, dev], parents: *up}
  dev: {external: true, parents: *up, actions: [run], bundles: {use: [read, run]}, attrs: {o: {kind: ref, to: user, same_parent: true}}}
roles:
  r: {options: [s], assigns: held, permissions: [{types: all, actions: [read], reach: below, through_seal: true}]}
  s: {permissions: [{types: [dev], actions: all, when: resource.o == subject.ref}]}
  t: {includes: [s], when: subject.n > 1, unmet: low, owner: site:a, name: T, max_holders: 2}
entities:
  - {id: site:a, ruled: [dev]}
  - {id: site:b, parent: site:a, active: false}
  - {id: team:x, parent: site:a}
  - {id: team:y, parent: site:a, auto: true}
  - {id: user:u, parent: site:a, groups: [team:x], attrs: {n: 2, m: e}}
  - {id: dev:d, parent: site:a, groups: [team:x], created_by: user:u, attrs: {o: user:u}}
grants:
  - {to: team:y, role: r, with: [s], until: 2030-01-01T00:00:00Z}
  - {to: platform:root, holding: s, role: t, at: team:x}
  - {to: anyone, role: s, at: site:b}
rules:
  - {at: site:a, effect: allow, who: "team:*", only: user, actions: [use], resource: "dev:*"}
  - {at: site:a, effect: deny, who: "user:*", outside: team, actions: all, resource: dev:d}
tests:
  - {subject: user:u, resource: {id: dev:n, properties: {parent: site:a}}, allow: [run], deny: [move], reason: no_rule, context: {a: [1]}}
  - {subject: user:u, action: read, list: dev, expect: [d], time: 2020-01-01T00:00:00Z}
  - {resource: dev:d, action: use, who: user, expect: [u]}
