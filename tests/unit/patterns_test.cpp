#include <fmt/format.h>

#include "engine/decide/addressed.h"
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using engine::Addressed;

const char* const kAddressedFacts = R"(
types:
  platform:
    topics: {$SYS/#: {receive: administer}}
    routes:
      /**: {GET: read, POST: read}
      /admin/**: {GET: administer}
  user: {principal: true}
  site: {scope: true, parents: [platform, site]}
  device:
    parents: [site]
    bundles: {manage: [update, delete]}
    topics:
      "{device}/+/state": {receive: read}
      d/{device}/#: {publish: update}
      d/{device}/reset: {publish: manage}
    routes:
      /sites/{site}/devices/: {POST: create}
      /sites/{site}/devices/{device}: {GET: read}
      /sites/{site}/devices/new: {GET: create}
  reading:
    parents: [device]
    external: true
    attrs: {metric: string}
    topics:
      r/{site}/{device}/{metric}: {receive: read}
roles:
  keeper:
    permissions:
      - {types: [device], actions: [read, create, update]}
      - {types: [reading], actions: [read], when: resource.metric != "secret"}
entities:
  - {id: user:ana}
  - {id: site:north}
  - {id: site:shed, parent: site:north}
  - {id: site:south}
  - {id: device:pump, parent: site:shed}
  - {id: device:fan, parent: site:south}
  - {id: device:$odd, parent: site:north}
  - {id: "device:a/b+#%", parent: site:north}
grants: [{to: user:ana, role: keeper, at: site:north}]
)";

class Addresses : public ::testing::Test {
 protected:
  std::string topic(std::string_view name, std::string_view verb = model::kReceive) const {
    return told(Addressed::by_topic(snapshot.state(), name, verb));
  }
  std::string route(std::string_view path, std::string_view method = "GET") const {
    const engine::State& state = snapshot.state();
    return told(Addressed::by_route(state, state.schema->routes().match(path, method)));
  }
  static std::string told(const std::optional<Addressed>& found) {
    if (!found) return "none";
    return fmt::format("{} {} {}", found->action(), found->resource().to_string(),
                       found->check("user:ana", {}, engine::Moment(Time(), nullptr)).code());
  }

  Snapshot snapshot = load(kAddressedFacts);
};

TEST_F(Addresses, StandForAResourceAndAnAction) {
  EXPECT_EQ(topic("pump/x/state"), "read device:pump granted");
  EXPECT_EQ(topic("pump//state"), "read device:pump granted");
  EXPECT_EQ(topic("fan/x/state"), "read device:fan no_grant");
  EXPECT_EQ(topic("ghost/x/state"), "none");
  EXPECT_EQ(route("sites/north/devices/ghost"), "read device:ghost unknown_resource");
  for (const char* other : {"", "/", "pump/x", "pump/x/state/", "/pump/x/state", "pump/x/State"})
    EXPECT_EQ(topic(other), "none") << other;
  EXPECT_EQ(topic("pump/x/state", model::kPublish), "none");
  EXPECT_EQ(route(""), "read platform:root no_grant");
}

TEST_F(Addresses, TakeTheMostSpecificPatternEvenIfItLacksTheVerb) {
  EXPECT_EQ(topic("d/pump", model::kPublish), "update device:pump granted");
  EXPECT_EQ(topic("d/pump" + repeated("/x", 200), model::kPublish), "update device:pump granted");
  EXPECT_EQ(topic("d/pump/reset", model::kPublish), "manage device:pump no_grant");
  EXPECT_EQ(route("sites/north/devices/new"), "create device:* granted");
  EXPECT_EQ(route("admin"), "administer platform:root no_grant");
  EXPECT_EQ(route("other/x", "POST"), "read platform:root no_grant");
  EXPECT_EQ(route("admin/x", "POST"), "none");
}

TEST_F(Addresses, DoNotLetAnotherCaseFallToAWiderRoute) {
  EXPECT_EQ(route("Admin/users"), "none");
  EXPECT_EQ(route("sites/north/devices/NEW"), "none");
  EXPECT_EQ(route("sites/North/devices/pump"), "none");
}

TEST_F(Addresses, MustNameEntitiesThatStandInOneLine) {
  EXPECT_EQ(route("sites/shed/devices/pump"), "read device:pump granted");
  EXPECT_EQ(route("sites/north/devices/pump"), "read device:pump granted");
  EXPECT_EQ(route("sites/south/devices/pump"), "none");
  EXPECT_EQ(route("sites/north/devices/fan"), "none");
  EXPECT_EQ(route("sites/ghost/devices", "POST"), "none");
  EXPECT_EQ(route("sites/south/devices", "POST"), "create device:* no_grant");
  EXPECT_EQ(topic("r/north/fan/heat"), "none");
  EXPECT_EQ(topic("r/south/pump/heat"), "none");
}

TEST_F(Addresses, GiveAnExternalResourceItsParentAndAttributes) {
  EXPECT_EQ(topic("r/north/pump/heat"), "read reading:* granted");
  EXPECT_EQ(topic("r/north/pump/secret"), "read reading:* no_grant");
  EXPECT_EQ(topic("r/south/fan/heat"), "read reading:* no_grant");
}

TEST_F(Addresses, SpellAnIdInATopicInExactlyOneWay) {
  EXPECT_EQ(topic("a%2Fb%2B%23%25/x/state"), "read device:a/b+#% granted");
  for (const char* id : {"a%2fb%2B%23%25", "a%2Fb%2B%23%", "%70ump", "*", ""})
    EXPECT_EQ(topic(std::string(id) + "/x/state"), "none") << id;
}

TEST_F(Addresses, KeepTheBrokersOwnTopicsFromWildcards) {
  EXPECT_EQ(topic("$odd/x/state"), "none");
  EXPECT_EQ(topic("$SYS/broker/state"), "administer platform:root no_grant");
  const model::Patterns& topics = snapshot.state().schema->topics();
  for (const char* filter : {"#", "+/+/+", "pump/x/state/#", "r/#", "$SYS/#", "$SYS/broker/+"})
    EXPECT_TRUE(topics.could_deliver(filter)) << filter;
  for (const char* filter : {"+", "+/+", "d/pump/reset", "$odd/x/state", "r/+/+/+/+"})
    EXPECT_FALSE(topics.could_deliver(filter)) << filter;
}

TEST(PatternFaults, AreEachReportedOnceWithTheirCause) {
  const auto faults_in_device = [](const std::string& fields) {
    return faults_of({{"test.yaml", fmt::format(R"(
types:
  site: {{}}
  user: {{}}
  device: {{parents: [site], attrs: {{model: string}}, {}}})",
                                                fields)}});
  };
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"(topics: {"d/{devise}": {publish: read}})", "did you mean `device`?"},
      {R"(topics: {"{user}/{device}": {publish: read}})", "names `user`, which is not"},
      {R"(topics: {"{model}/{device}": {publish: read}})", "names `model`, which is not"},
      {R"(topics: {"{device}/{device}": {publish: read}})", "names `device` twice"},
      {R"(topics: {"d-{device}": {publish: read}})", "has the level `d-{device}`"},
      {R"(topics: {"{device}/*": {publish: read}})", "has the level `*`"},
      {R"(topics: {"#/{device}": {publish: read}})", "goes on after `#`"},
      {R"(topics: {"{site}": {publish: read}})", "does not say on which `device` to `read`"},
      {R"(topics: {"new": {publish: create}})", "does not say where the `device` stands"},
      {R"(topics: {"{device}": {subscribe: read}})", "use `publish`, `receive`"},
      {R"(topics: {"{device}": {publish: raed}})", "did you mean `read`?"},
      {R"(topics: {"{device}": {}})", "has no verb"},
      {R"(topics: {"{device}": read})", "a map"},
      {R"(topics: {"": {publish: read}})", "is empty"},
      {R"(topics: {"{device}/+": {publish: read}, "+/{device}": {publish: update}})", "this shape"},
      {R"(routes: {"d/{device}": {GET: read}})", "does not start with `/`"},
      {R"(routes: {"/d//{device}": {GET: read}})", "has the level ``"},
      {R"(routes: {"/../{device}": {GET: read}})", "has the level `..`"},
      {R"(routes: {"/{device}": {get: read}})", "use `GET`"},
      {R"(routes: {"/d/{device}": {GET: read}, "/D/{device}/": {GET: read}})", "this shape"},
      {"routes: {\"" + repeated("/x", 16) + "/{device}\": {GET: read}}", "more than 16 levels"},
  };
  for (const auto& [fields, fault] : cases)
    EXPECT_THAT(faults_in_device(fields), only(fault)) << fields;

  std::string many;
  for (std::size_t i = 0; i < limits::kPatterns; ++i)
    many += fmt::format(R"("{}/{{device}}": {{publish: read}},)", i);
  EXPECT_THAT(faults_in_device("topics: {" + many + "}"), ::testing::IsEmpty());
  EXPECT_THAT(faults_in_device("topics: {" + many + R"("{device}": {publish: read}})"),
              only("more than 4096 patterns"));
}

}  // namespace
}  // namespace ambit::testing
