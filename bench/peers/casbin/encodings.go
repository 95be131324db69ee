package main

import (
	"github.com/casbin/casbin/v2"
	"github.com/casbin/casbin/v2/model"
)

// Each loads a fleet, and returns the function that answers a check.
var encodings = map[string]func(fleet) func(check) (bool, error){"rows": asPolicyRows, "graph": asRoleGraph}

func newEnforcer(matcher string) *casbin.Enforcer {
	return must(casbin.NewEnforcer(must(model.NewModelFromString(`
[request_definition]
r = sub, obj, act
[policy_definition]
p = sub, obj, act
[role_definition]
g = _, _
g2 = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = ` + matcher))))
}

// asPolicyRows is Casbin's usual model, RBAC with resource roles. A check scans the grants.
func asPolicyRows(f fleet) func(check) (bool, error) {
	enforcer := newEnforcer("r.act == p.act && g(r.sub, p.sub) && g2(r.obj, p.obj)")
	must(enforcer.AddNamedGroupingPolicies("g", f.memberships))
	must(enforcer.AddNamedGroupingPolicies("g2", f.containers))
	for _, g := range f.grants {
		for _, action := range g.actions() {
			must(enforcer.AddPolicy(g.To, g.At, action))
		}
	}
	return func(c check) (bool, error) { return enforcer.Enforce(c.subject, c.resource, c.action) }
}

// asRoleGraph avoids the scan. Grants are role links too, so a check is one search from the device,
// through its containers and "group/action", to "user/action".
func asRoleGraph(f fleet) func(check) (bool, error) {
	links := f.containers
	for _, g := range f.grants {
		for _, action := range g.actions() {
			links = append(links, []string{g.At, g.To + "/" + action})
		}
	}
	for _, membership := range f.memberships {
		for _, action := range []string{"/read", "/update"} {
			links = append(links, []string{membership[1] + action, membership[0] + action})
		}
	}
	enforcer := newEnforcer("g(r.obj, r.sub + '/' + r.act)")
	must(enforcer.AddNamedGroupingPolicies("g", links))
	return func(c check) (bool, error) { return enforcer.Enforce(c.subject, c.resource, c.action) }
}
