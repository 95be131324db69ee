// What the comparison with the naive evaluator cannot show: the library's own contract.
#include <atomic>
#include <thread>

#include "unit/loading.h"

namespace ambit::testing {
namespace {

const char* const kFacts = R"(
types:
  user: {principal: true}
  device: {external: true}
roles:
  viewer: {permissions: [{types: [device], actions: [read]}]}
  admin: {when: context.mfa, unmet: mfa_required, includes: [viewer]}
entities:
  - {id: user:ana}
  - {id: user:Ana}
  - {id: user:admin}
  - {id: user:past}
  - {id: user:future}
  - {id: "user:a:b#c/'d\"🔧"}
  - {id: "device:x:y"}
grants:
  - {to: user:ana, role: viewer}
  - {to: user:admin, role: admin}
  - {to: user:past, role: viewer, until: 2001-01-01T00:00:00Z}
  - {to: user:future, role: viewer, until: 2999-01-01T00:00:00Z}
  - {to: "user:a:b#c/'d\"🔧", role: viewer, at: "device:x:y"}
)";

TEST(Decision, DeniesByDefault) {
  EXPECT_FALSE(Decision().allowed());
  EXPECT_EQ(Snapshot().check({"user:ana", "read", "platform:root"}).code(), "no_grant");
  EXPECT_EQ(load(kFacts).check({}).code(), "unknown_resource");
}

TEST(Decision, OutlivesItsSnapshot) {
  const Decision decision = load(kFacts).check({"user:admin", "read", "device:d"});
  EXPECT_EQ(decision.reason(), Reason::kUnmet);
  EXPECT_EQ(decision.code(), "mfa_required");
}

TEST(Decision, ComparesIdsByteForByte) {
  const Snapshot snapshot = load(kFacts);
  EXPECT_TRUE(snapshot.check({"user:ana", "read", "device:d"}));
  EXPECT_FALSE(snapshot.check({"user:Ana", "read", "device:d"}));
  EXPECT_FALSE(snapshot.check({Ref(std::string_view("user:ana\0", 9)), "read", "device:d"}));
  EXPECT_TRUE(snapshot.check({"user:a:b#c/'d\"🔧", "read", {"device", "x:y"}}));
  EXPECT_FALSE(snapshot.check({{"user:a", "b#c/'d\"🔧"}, "read", "device:x:y"}));
  EXPECT_FALSE(snapshot.check({"user:a:b#c/'d\"🔧", "read", "device:x"}));
  EXPECT_EQ(snapshot.check({"user:ana", "read", "device:*"}).code(), "unknown_resource");
}

TEST(Decision, JudgesGrantsNowUnlessGivenATime) {
  const Snapshot snapshot = load(kFacts);
  const std::vector<Request> requests = {
      {"user:past", "read", "device:d"},
      {"user:past", "read", "device:d", {.time = parse_time("2000-12-31T23:59:59.999999Z")}},
      {"user:past", "read", "device:d", {.time = parse_time("2001-01-01T00:00:00Z")}},
      {"user:future", "read", "device:d"}};
  const std::vector<Decision> batch = snapshot.check_batch(requests);
  for (std::size_t i = 0; i < requests.size(); ++i) {
    EXPECT_EQ(snapshot.check(requests[i]).allowed(), i % 2 == 1) << i;
    EXPECT_EQ(batch.at(i).allowed(), i % 2 == 1) << i;
  }
}

TEST(Decision, KeepsRepeatsInABatchApartByTheirContext) {
  const Properties with_mfa = {{"mfa", true}};
  std::vector<Request> requests(100, {"user:admin", "read", "device:d"});
  for (std::size_t i = 0; i < requests.size(); i += 3) requests[i].given.context = &with_mfa;
  const std::vector<Decision> decisions = load(kFacts).check_batch(requests);
  for (std::size_t i = 0; i < requests.size(); ++i) {
    EXPECT_EQ(decisions.at(i).code(), i % 3 == 0 ? "granted" : "mfa_required") << i;
  }
}

TEST(Snapshot, IsLoadedAndAskedFromSeveralThreads) {
  const Snapshot shared = load(kFacts);
  std::atomic<int> right = 0;
  const auto work = [&] {
    for (int i = 0; i < 50; ++i) {
      const Request request{"user:ana", "read", "device:d"};
      if (shared.check(request) && load(kFacts).check(request)) ++right;
    }
  };
  {
    const std::jthread first(work);
    const std::jthread second(work);
  }
  EXPECT_EQ(right, 100);
}

}  // namespace
}  // namespace ambit::testing
