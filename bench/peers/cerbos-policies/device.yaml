apiVersion: api.cerbos.dev/v1
resourcePolicy:
  resource: device
  version: default
  rules:
    - actions: [read, update]
      roles: [user]
      effect: EFFECT_ALLOW
      condition:
        match:
          expr: hasIntersection(P.attr.groups, R.attr.granted)
