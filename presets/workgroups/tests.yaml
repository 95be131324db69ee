# What the model must decide on the sample data. Run these with `ambit test DIR`.
#
#   subject, resource, allow, deny   actions to allow and to deny; `reason` is each denial's
#   subject, action, list, expect    every entity of a type on which the subject may act
#   resource, action, who, expect    every principal of a type that may act on the resource

tests:
  # Which rule wins.
  - {name: all users read every command, subject: user:south, action: read, list: command, expect: [ls, echo, reboot, flush]}
  - {name: a named command beats all commands, subject: user:plain, action: run, list: command, expect: [ls, echo, flush]}
  - {name: a role beats a class, subject: user:viewer, resource: command:ls, allow: [read], deny: [run], reason: rule_denied}
  - {name: the role's denial is for that command only, subject: user:viewer, resource: command:echo, allow: [run]}
  - {name: a user beats a role, subject: user:trusted-viewer, action: run, list: command, expect: [ls, echo, reboot, flush]}
  - {name: a tie denies, subject: user:both-roles, resource: command:ls, deny: [run], reason: rule_denied}

  # A request needs both a role and a rule.
  - {name: one user edits one command, subject: user:tester, resource: command:echo, allow: [update, delete], deny: [manage]}
  - {name: no rule means no, subject: user:tester, resource: command:ls, deny: [update], reason: no_rule}
  - {name: a rule adds nothing to the standard permissions, subject: user:plain, resource: command:echo, deny: [update], reason: no_grant}
  - {name: control reaches only the group's devices, subject: user:north, action: manage, list: command, expect: [ls, echo, reboot]}

  # Device groups.
  - {name: device group users, subject: user:south, action: run, list: command, expect: [flush]}
  - {name: one group beats any group, subject: user:north, action: run, list: command, expect: []}

  # API tokens.
  - {name: workgroup-level tokens, subject: token:level, action: run, list: command, expect: [echo]}
  - {name: tokens of any group and of one, subject: token:north, action: run, list: command, expect: [ls, flush]}
  - {name: one token, subject: token:south, action: run, list: command, expect: []}
  - {name: user rules do not cover tokens, subject: token:level, resource: command:ls, deny: [read], reason: no_rule}

  # Who may run one command.
  - {name: per resource, resource: command:ls, action: run, who: user, expect: [plain, trusted-viewer, tester, keeper]}

  # Rules switched on and off.
  - {name: switching rules on denies by default, subject: user:plain, resource: dashboard:yield, deny: [read, update, delete], reason: no_rule}
  - {name: creating too, subject: user:plain, resource: {id: dashboard:new, properties: {parent: workgroup:farm}}, deny: [create], reason: no_rule}
  - {name: without rules the standard permissions decide, subject: user:lab, resource: command:snap, allow: [read, run], deny: [update]}
  - {name: all users means this workgroup's, subject: user:lab, resource: command:ls, deny: [read], reason: no_grant}
  - {name: managing rules takes its own permission, resource: workgroup:farm, action: manage_rules, who: user, expect: [keeper]}
