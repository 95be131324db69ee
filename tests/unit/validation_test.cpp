#include "unit/loading.h"

namespace ambit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

const char* const kBase = R"(
types:
  site: {scope: true, parents: [platform, site], one_role: true}
  user: {principal: true, parents: [site], attrs: {email: {kind: string, unique: true}}}
  team: {parents: [site], members: [user]}
  rack: {parents: [site], members: [device]}
  device: {parents: [site], actions: [reboot], attrs: {twin: {kind: ref, to: device, same_parent: true}, volts: number}}
  meter: {attrs: {unit: {kind: string, required: true}}}
roles:
  viewer: {options: [rebooter], permissions: [{types: [device], actions: [read]}]}
  rebooter: {at: [site], permissions: [{types: [device], actions: [reboot]}]}
  local: {owner: site:north, name: Local}
entities:
  - {id: site:north, ruled: [device]}
  - {id: site:south}
  - {id: team:ops, parent: site:north}
  - {id: rack:r1, parent: site:north}
  - {id: user:ana, parent: site:north, attrs: {email: É@example.com}}
  - {id: device:pump, parent: site:north}
grants: [{to: user:ana, role: viewer, at: site:north}]
rules: [{at: site:north, effect: allow, who: anyone, actions: all, resource: device:pump}]
)";

struct Case {
  const char* yaml;
  const char* fault;
};

std::vector<std::string> faults_with(const std::string& yaml) {
  return faults_of({{"base.yaml", kBase}, {"more.yaml", yaml}});
}

// Each has its one fault, and no echo of it.
void expect_errors(std::initializer_list<Case> cases) {
  for (const Case& one : cases) {
    EXPECT_THAT(faults_with(one.yaml), only(one.fault)) << one.yaml;
    EXPECT_THROW(load_documents({{"base.yaml", kBase}, {"more.yaml", one.yaml}}), LoadError)
        << one.yaml;
  }
}

TEST(Validation, AcceptsTheBase) { EXPECT_THAT(faults_with("{}"), IsEmpty()); }

TEST(Validation, ReportsEveryErrorWithItsPlaceAndASuggestion) {
  EXPECT_THAT(
      faults_with("roles:\n"
                  "  boss: {includes: [veiwer]}\n"
                  "entities:\n"
                  "  - {id: device:fan, parnet: site:north}\n"
                  "grants:\n"
                  "  - {to: user:anna, role: boss}\n"),
      ElementsAre("more.yaml:2:21: role `boss` includes `veiwer`, which is not defined\n  help: "
                  "did you mean `viewer`?",
                  "more.yaml:4:22: an entity has no key `parnet`\n  help: did you mean `parent`?",
                  "more.yaml:6:10: the grant is to `user:anna`, which is not defined\n  help: did "
                  "you mean `user:ana`?"));
}

TEST(Validation, ReportsEachUseOfAnUndefinedType) {
  EXPECT_THAT(faults_with("entities:\n- id: pump:a\n- id: pump:b"),
              ElementsAre(StartsWith("more.yaml:2:"), StartsWith("more.yaml:3:")));
}

TEST(Validation, RefusesBadTypes) {
  expect_errors({
      {"types: {site: {}}", "type `site` is a duplicate"},
      {"types: {a: {parents: [stie]}}", "did you mean `site`?"},
      {"types: {a: {parents: site}}", "write `[site]`"},
      {"types: {a: {members: [team]}}", "groups do not nest"},
      {"types: {a: {actions: [read]}}", "already has an action `read`"},
      {"types: {a: {bundles: {b: [reed]}}}", "did you mean `read`?"},
      {"types: {a: {bundles: {b: []}}}", "bundle `b` is empty"},
      {"types: {a: {attrs: {b: strnig}}}", "did you mean `string`?"},
      {"types: {a: {attrs: {parent: ref}}}", "reserved name"},
      {"types: {a: {admin_role: rebooter}}", "cannot be granted at a `a`"},
      {"types: {a: {on_create: {grants: [{to: $creatr, role: viewer}]}}}",
       "did you mean `$creator`?"},
      {"types: {a: {on_create: {grants: [{to: anyone, role: vewer, at: $self}]}}}",
       "did you mean `viewer`?"},
      {"types: {a: {on_create: {entities: [{id: site:fixed}]}}}", "the same for every creation"},
      {"types: {platform: {sealed: true}}", "the root cannot have"},
  });
}

TEST(Validation, RefusesBadRoles) {
  expect_errors({
      {"roles: {a: {includes: [b]}, b: {includes: [a]}}", "in a cycle"},
      {"roles: {a: {includes: [b]}, b: {when: context.mfa}}", "which has a `when`"},
      {"roles: {a: {options: [b]}, b: {when: context.mfa}}", "which has a `when`"},
      {"roles: {a: {when: context.mfa, unmet: granted}}", "the reason of an allow"},
      {"roles: {a: {when: mfa}}", "`context.mfa`"},
      {"roles: {a: {permissions: [{types: [user], actions: [reboot]}]}}",
       "not an action of `user`"},
      {"roles: {a: {permissions: [{types: [all], actions: all}]}}", "write `types: all`"},
      {"roles: {a: {permissions: [{types: all}]}}", "needs `actions`"},
      {"roles: {a: {permissions: [{types: [device], actions: all, when: resource.volt > 1}]}}",
       "did you mean `volts`?"},
      {"roles: {a: {permissions: [{types: [user], actions: all, when: resource.volts > 1}]}}",
       "declares that attribute"},
      {"roles: {a: {owner: user:ana}}", "not a scope"},
      {"roles: {a: {includes: [local]}}", "names the custom role"},
      {"roles: {a: {owner: site:south, includes: [local]}}", "cannot be used at `site:south`"},
      {"roles: {a: {owner: site:north, name: Local}}", "is a duplicate"},
      {"roles: {a: {max_holders: -1}}", "a whole number"},
  });
}

TEST(Validation, RefusesBadEntities) {
  expect_errors({
      {"entities: [{id: site:north}]", "it also stands at base.yaml:14"},
      {"entities: [{id: east}]", "is not a ref"},
      {"entities: [{id: site:east, parent: north}]", "did you mean `site:north`?"},
      {"entities: [{id: 'site:*'}]", "is reserved"},
      {R"(entities: [{id: "site:a\tb"}])", "control character"},
      {"entities: [{id: platform:other}]", "second root"},
      {"entities: [{id: platform:root, active: false}]", "cannot have a parent or be suspended"},
      {"entities: [{id: device:a}]", "cannot stand under `platform:root`"},
      {"entities: [{id: site:a, parent: site:b}, {id: site:b, parent: site:a}]", "cycle"},
      {"entities: [{id: user:b, parent: site:nort, groups: [team:ops]}]",
       "did you mean `site:north`?"},
      {"entities: [{id: user:b, parent: site:south, groups: [team:ops]}]", "has another parent"},
      {"entities: [{id: user:b, parent: site:north, groups: [rack:r1]}]", "takes only `device`"},
      {"entities: [{id: user:b, parent: site:north, attrs: {email: é@EXAMPLE.com}}]", "is taken"},
      {"entities: [{id: device:a, parent: site:north, attrs: {volts: '5'}}]", "must be a number"},
      {"entities: [{id: device:a, parent: site:north, attrs: {volts: .nan}}]", "a finite number"},
      {"entities: [{id: device:a, parent: site:north, attrs: {twin: user:ana}}]",
       "is not a `device`"},
      {"entities: [{id: device:a, parent: site:south, attrs: {twin: device:pump}}]",
       "`same_parent`"},
      {"entities: [{id: device:a, parent: site:north, attrs: {volts: }}]", "or write `null`"},
      {"entities: [{id: meter:a}]", "lacks the required attribute"},
      {"entities: [{id: site:a, created_by: user:nobody}]", "not defined"},
      {"entities: [{id: site:a, auto: true}]", "not a group"},
      {"entities: [{id: site:a, active: }]", "must be `true` or `false`"},
      {"entities: [{id: device:a, parent: site:north, ruled: [device]}]", "not a scope"},
  });
}

TEST(Validation, RefusesBadGrantsAndRules) {
  expect_errors({
      {"grants: [{to: user:ana, role: viewer, at: site:north, with: [rebooter]}]",
       "is a duplicate"},
      {"grants: [{to: user:ana, role: rebooter, at: site:north}]", "`one_role`"},
      {"grants: [{to: user:ana, role: rebooter}]", "cannot be granted at a `platform`"},
      {"grants: [{to: user:ana, role: local, at: site:south}]", "belongs to `site:north`"},
      {"grants: [{to: user:ana, role: viewer, without: [local]}]", "not an option"},
      {"grants: [{to: user:ana, role: viewer, until: 2030-01-01}]", "RFC 3339"},
      {"grants: [{to: user:ana, role: viewer, until: }]", "RFC 3339"},
      {"grants: [{to: user:ana, role: viewer, at: }]", "must be text"},
      {"grants: [{to: site:north, role: viewer}]", "add `holding: ROLE`"},
      {"grants: [{to: anyone, holding: viewer, role: viewer}]", "takes no `holding`"},
      {"rules: [{at: site:north, effect: allow, who: anyone, actions: [read], resource: "
       "device:pump}]",
       "duplicate"},
      {"rules: [{at: site:north, effect: Deny, who: anyone, actions: all, resource: 'device:*'}]",
       "did you mean `deny`?"},
      {"rules: [{at: site:north, effect: deny, who: anyone, actions: [rebot], resource: "
       "'device:*'}]",
       "did you mean `reboot`?"},
      {"rules: [{at: site:north, effect: deny, who: anyone, only: team, actions: all, resource: "
       "'device:*'}]",
       "not a principal type"},
      {"rules: [{at: team:ops, effect: deny, who: anyone, actions: all, resource: 'device:*'}]",
       "not a scope"},
      {"rules: [{at: site:south, effect: deny, who: anyone, actions: all, resource: device:pump}]",
       "not beneath"},
      {"tests: [{subject: user:ana, resource: device:pump}]", "asserts nothing"},
      {"tests: [{subject: user:ana, action: read, list: device}]", "needs `expect`"},
  });
}

TEST(Validation, WarnsOfWhatIsValidButSurelyAMistake) {
  for (const Case& one : std::initializer_list<Case>{
           {"rules: [{at: site:south, effect: deny, who: anyone, actions: all, resource: "
            "'device:*'}]",
            "switched off in `site:south`"},
           {"grants: [{to: rack:r1, role: viewer}]", "matches nobody"},
           {"grants: [{to: user:ana, role: viewer, at: team:ops}]", "reaches nothing"},
           {"roles: {a: {unmet: no_mfa}}", "`unmet` but no `when`"},
           {"roles: {a: {permissions: [{types: all, actions: all, when: resource.created_by == "
            "subject.id}]}}",
            "bare id"},
           {"types: {a: {on_create: {grants: [{to: team:$id, role: viewer}]}}}",
            "does not create it"},
           {"tests: [{subject: user:ana, resource: device:pump, deny: [rebot]}]", "cannot fail"},
           {"tests: [{subject: user:anna, resource: device:pump, deny: [reboot]}]",
            "did you mean `user:ana`?"},
       }) {
    const Loaded loaded = load_documents({{"base.yaml", kBase}, {"more.yaml", one.yaml}});
    ASSERT_EQ(loaded.warnings.size(), 1U) << one.yaml;
    EXPECT_THAT(loaded.warnings[0].to_string(), HasSubstr(one.fault));
  }
}

}  // namespace
}  // namespace ambit::testing
