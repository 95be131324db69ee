#include <fmt/format.h>
#include <gmock/gmock.h>

#include "store/scene.h"
#include "store/transfer.h"

namespace ambit::testing {
namespace {

using service::Idempotency;
using service::Node;
using service::Outcome;
using ::testing::IsEmpty;
using namespace std::chrono_literals;

class Nodes : public SceneTest {
 protected:
  std::size_t entries() { return node.audit({.limit = 100'000}).entries.size(); }
  Outcome keyed(std::string_view device, const admin::Caller& caller, std::string print = "a") {
    return node.change(put_device(device), caller, Idempotency{"key", std::move(print)});
  }
};

TEST_F(Nodes, PublishAChangeAndLeaveOlderVersionsAsTheyWere) {
  const auto before = node.current();
  const Outcome outcome = node.change(put_device("d2"), as("user:ana"));
  EXPECT_EQ(node.current()->revision, outcome.revision);
  EXPECT_TRUE(is_stored(node.current()->snapshot, "device:d2"));
  EXPECT_FALSE(is_stored(before->snapshot, "device:d2"));
  EXPECT_TRUE(Node::has_reached(*node.current(), before->revision));
  EXPECT_TRUE(Node::has_reached(*node.current(), outcome.revision));
  EXPECT_FALSE(Node::has_reached(*before, outcome.revision));
  for (const char* malformed : {"", "1", "1-", "-1-0000000000000000", "1-000000000000000g"})
    EXPECT_FALSE(Node::has_reached(*node.current(), malformed)) << malformed;
}

TEST_F(Nodes, WriteNothingForADryRunOrForAChangeWithoutEdits) {
  const std::string revision = node.current()->revision;
  model::Change dry = put_device("d2");
  dry.dry_run = true;
  EXPECT_TRUE(is_stored(node.change(std::move(dry), the_operator()).after, "device:d2"));
  EXPECT_EQ(node.change(put_device("d1"), the_operator()).revision, revision);
  EXPECT_EQ(node.latest()->revision, revision);
  EXPECT_EQ(entries(), 1U);
}

TEST_F(Nodes, HoldAChangeToItsRevisionWhichARefusalDoesNotMove) {
  model::Change change = put_device("d2");
  change.if_revision = node.current()->revision;
  EXPECT_EQ(refusal_of([&] { node.change(put_device("d3"), as("user:bo")); }), "forbidden");
  EXPECT_EQ(Node(settings()).current()->revision, change.if_revision);
  const Idempotency retry{"key", "print"};
  EXPECT_FALSE(node.change(change, the_operator(), retry).replayed);
  EXPECT_TRUE(node.change(change, the_operator(), retry).replayed);
  EXPECT_EQ(refusal_of([&] { node.change(change, the_operator()); }), "revision_mismatch");
}

TEST_F(Nodes, ReplayARetryAfterARestartWithoutUndoingLaterChanges) {
  const Outcome first = keyed("d2", as("user:ana"));
  operate(node, R"({"delete": {"entities": ["device:d2"]}})");
  Node restarted(settings({.clock = [&] { return now; }}));
  const Outcome again = restarted.change(put_device("d2"), as("user:ana"), Idempotency{"key", "a"});
  EXPECT_TRUE(again.replayed);
  EXPECT_EQ(again.revision, first.revision);
  EXPECT_EQ(again.edits.at(0).after, first.edits.at(0).after);
  EXPECT_FALSE(is_stored(restarted.current()->snapshot, "device:d2"));
}

TEST_F(Nodes, ReplayARetryOfAChangeThatEditedNothing) {
  const Outcome first = keyed("d1", as("user:ana"));
  operate(node, R"({"delete": {"entities": ["device:d1"]}})");
  const Outcome again = keyed("d1", as("user:ana"));
  EXPECT_EQ(again.revision, first.revision);
  EXPECT_THAT(again.edits, IsEmpty());
  EXPECT_FALSE(is_stored(node.current()->snapshot, "device:d1"));
  EXPECT_EQ(entries(), 2U);
}

TEST_F(Nodes, KeepAKeyForOneCallerOneRequestAndOneDay) {
  keyed("d2", as("user:ana"));
  EXPECT_FALSE(keyed("d3", as("user:root")).replayed);
  now += service::kIdempotencyRetention;
  EXPECT_EQ(refusal_of([&] { keyed("d4", as("user:ana"), "b"); }), "idempotency_key_reused");
  now += 1us;
  EXPECT_FALSE(keyed("d4", as("user:ana"), "b").replayed);
  const Idempotency long_key{std::string(service::kIdempotencyKeyBytes + 1, 'k'), "a"};
  EXPECT_EQ(refusal_of([&] { node.change(put_device("d5"), the_operator(), long_key); }),
            "invalid_request");
}

TEST_F(Nodes, GiveNoReplayToAPrincipalThatReusesAnId) {
  keyed("d2", as("user:ana"));
  operate(node, R"({"delete": {"entities": ["user:ana"]}})");
  operate(node, R"({"put": {"entities": [{"id": "user:ana"}]}})");
  EXPECT_EQ(refusal_of([&] { keyed("d2", as("user:ana")); }), "forbidden");
}

TEST_F(Nodes, RefuseARecordThatCouldNotBeLoadedAgain) {
  model::Change change = change_of(R"({"put": {"grants": [
      {"to": "user:bo", "role": "viewer", "until": "9999-12-31T00:00:00Z"}]}})");
  *change.put.grants[0].record.until += 48h;
  EXPECT_THROW(node.change(std::move(change), the_operator()), admin::Refusal);
  EXPECT_NO_THROW(Node{settings()});
}

// One of each kind of edit, in an order in which later ones undo earlier ones.
const auto kSteps = std::to_array<const char*>({
    R"({"put": {"entities": [{"id": "platform:root", "name": "Ours"}]}})",
    R"({"put": {"grants": [{"to": "user:bo", "role": "viewer", "at": "device:d1"}]}})",
    R"({"put": {"entities": [{"id": "device:d1", "parent": "site:south", "name": "Pump"}]}})",
    R"({"put": {"types": {"gauge": {"parents": ["site"], "attrs": {"bar": "number"}}},
                "entities": [{"id": "gauge:g", "parent": "site:north", "attrs": {"bar": 0.1}}]}})",
    R"({"put": {"entities": [{"id": "site:south", "ruled": ["device"]}], "rules": [{"at": "site:south",
        "effect": "allow", "who": "user:bo", "actions": "all", "resource": "device:*"}]}})",
    R"({"put": {"roles": {"viewer": {"permissions": [{"types": "all", "actions": ["read"]}]}}}})",
    R"({"delete": {"entities": ["site:south"]}, "cascade": true})",
    R"({"put": {"entities": [{"id": "site:south"}, {"id": "device:d1", "parent": "site:north"}]}})",
    R"({"delete": {"entities": ["gauge:g"], "types": ["gauge"]}})",
    R"({"put": {"entities": [{"id": "platform:root", "name": null}]}})",
});

TEST_F(Nodes, FollowAnotherNodeInStepsOfAnySizeAndRestartTheSame) {
  std::vector<std::unique_ptr<Node>> followers;
  while (followers.size() < kSteps.size()) followers.push_back(std::make_unique<Node>(settings()));
  for (std::size_t step = 1; step <= kSteps.size(); ++step) {
    const auto expected = records_of(operate(node, kSteps[step - 1]).after);
    for (std::size_t stride = 1; stride <= followers.size(); ++stride) {
      if (step % stride != 0) continue;
      EXPECT_EQ(records_of(followers[stride - 1]->latest()->snapshot), expected) << step;
    }
    EXPECT_EQ(records_of(Node(settings()).current()->snapshot), expected) << step;
  }
  EXPECT_THAT(faults_in(location), IsEmpty());
}

TEST_F(Nodes, JudgeAChangeOnWhatAnotherNodeHasJustWritten) {
  Node other(settings());
  operate(other,
          R"({"delete": {"grants": [{"to": "user:ana", "role": "admin", "at": "site:north"}]}})");
  EXPECT_EQ(refusal_of([&] { node.change(put_device("d2"), as("user:ana")); }), "forbidden");
}

TEST_F(Nodes, TakeNoWriteWithATokenThatAnotherNodeHasJustRevoked) {
  admin::Caller thief = as("user:root");
  thief.credential = node.change(put_token("user:root"), the_operator()).tokens.at(0).id;
  node.change(put_device("d2"), thief);
  Node other(settings());
  operate(other, R"({"delete": {"tokens": [")" + thief.credential + R"("]}})");
  EXPECT_THROW(node.change(put_token("user:root"), thief), service::Revoked);
  EXPECT_THROW(node.transact(thief, [](service::Transaction&) {}), service::Revoked);
}

TEST_F(Nodes, LoadEverythingAgainWithoutHoldingUpOtherWriters) {
  store::back_up(location, folder.path() / "backup", false);
  node.change(put_device("lost"), the_operator());
  std::function<void()> during_load;
  Node slow(settings({.progress = [&](std::string_view stage, std::size_t, std::size_t) {
    if (stage == "Indexing" && during_load) std::exchange(during_load, {})();
  }}));
  store::restore(folder.path() / "backup", location, true);
  during_load = [&] { node.change(put_device("meanwhile"), the_operator()); };
  EXPECT_TRUE(is_stored(slow.change(put_device("d2"), the_operator()).after, "device:meanwhile"));
}

TEST_F(Nodes, NoticeARestoreEvenIfTheLogHasGrownPastThem) {
  const std::string token = node.change(put_token("user:bo"), the_operator()).tokens.at(0).secret;
  const Folder elsewhere;
  store::back_up(location, elsewhere.path() / "backup", false);
  const std::string lost = node.change(put_device("lost"), the_operator()).revision;
  store::restore(elsewhere.path() / "backup", location, true);
  Node other(settings());
  other.change(put_device("d2"), the_operator());
  EXPECT_FALSE(Node::has_reached(*other.current(), lost));
  other.change(put_device("d3"), the_operator());
  EXPECT_EQ(records_of(node.latest()->snapshot), records_of(other.current()->snapshot));
  EXPECT_EQ(refusal_of([&] { node.changes_after(lost, 10); }), "history_changed");
  for (Node* each : {&node, &other})
    EXPECT_FALSE(Node::has_reached(*each->latest({{token, lost}}), lost));
}

TEST_F(Nodes, DoNotTakeALowerNumberFromAnotherHistoryForTheirPast) {
  store::back_up(location, folder.path() / "backup", false);
  for (const char* id : {"a", "b", "c"}) node.change(put_device(id), the_operator());
  store::restore(folder.path() / "backup", location, true);
  const std::string revision = Node(settings()).change(put_device("d"), the_operator()).revision;
  EXPECT_FALSE(Node::has_reached(*node.current(), revision));
  EXPECT_TRUE(Node::has_reached(*node.latest(), revision));
}

TEST_F(Nodes, KnowTheRevisionsThatTheyPassedAndLookUpOlderOnes) {
  Node follower(settings());
  const service::Outcome first = node.change(put_token("user:bo"), the_operator());
  node.change(put_device("d2"), the_operator());
  EXPECT_TRUE(Node::has_reached(*follower.latest(), first.revision));
  EXPECT_TRUE(Node::has_reached(
      *Node(settings()).latest({{first.tokens[0].secret, first.revision}}), first.revision));
}

TEST_F(Nodes, RewindToEveryEarlierState) {
  const Time start = now;
  std::vector<std::vector<std::string>> states{records_of(node.current()->snapshot)};
  for (const char* step : kSteps) {
    now += 1h;
    states.push_back(records_of(operate(node, step).after));
  }
  for (std::size_t i = 0; i < states.size(); ++i) {
    const Time time = start + std::chrono::hours(i);
    EXPECT_EQ(records_of(node.as_of(time, {})), states[i]) << i;
    EXPECT_EQ(records_of(node.as_of(time + 1h - 1us, "site:north")), states[i]) << i;
  }
  EXPECT_THAT(records_of(node.as_of(start - 1us, {})), IsEmpty());
  EXPECT_EQ(refusal_of([&] { node.as_of(start, "site:south"); }), "forbidden");
  EXPECT_EQ(refusal_of([&] { node.as_of(now - 1h, "site:south"); }), "none");
}

TEST(Rewinding, StopsAtItsLimit) {
  Scene scene(2);
  const Time start = scene.now;
  for (const char* id : {"a", "b", "c"}) {
    scene.now += 1h;
    scene.node.change(put_device(id), the_operator());
  }
  EXPECT_FALSE(is_stored(scene.node.as_of(start + 1h, {}), "device:b"));
  EXPECT_EQ(refusal_of([&] { scene.node.as_of(start, {}); }), "too_far_back");
}

}  // namespace
}  // namespace ambit::testing
