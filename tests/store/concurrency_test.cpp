// Readers, writers and followers at once. `make tsan` runs it under ThreadSanitizer.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include "service/decision_log.h"
#include "store/scene.h"
#include "store/transfer.h"

namespace ambit::testing {
namespace {

using service::Node;
using namespace std::chrono_literals;

constexpr int kRounds = 40;

// Puts a device together with the grant that lets `user:bo` read it, or deletes both.
model::Change pair_change(int writer, int round) {
  if (round % 3 == 2) {
    return change_of(
        fmt::format(R"({{"delete": {{"entities": ["device:w{}-{}"]}}}})", writer, round - 1));
  }
  return change_of(fmt::format(R"({{"put": {{
      "entities": [{{"id": "device:w{0}-{1}", "parent": "site:south"}}],
      "grants": [{{"to": "user:bo", "role": "viewer", "at": "device:w{0}-{1}"}}]}}}})",
                               writer, round));
}

void expect_whole(const Snapshot& snapshot) {
  const Listing stored = snapshot.list(
      {.subject = "user:root", .action = "read", .type = "device", .within = "site:south"});
  EXPECT_EQ(snapshot.list({"user:bo", "read", "device"}).ids, stored.ids);
  for (const std::string& id : stored.ids)
    EXPECT_TRUE(snapshot.check({"user:bo", "read", {"device", id}}));
}

void write(Node& node, int writer) {
  for (int round = 0; round < kRounds; ++round) {
    const service::Idempotency key{fmt::format("{}-{}", writer, round), "print"};
    const std::string revision =
        node.change(pair_change(writer, round), as("user:root"), key).revision;
    EXPECT_TRUE(Node::has_reached(*node.current(), revision));
    if (round % 8 != 0) continue;
    node.change(put_token("user:bo"), the_operator());
    EXPECT_EQ(refusal_of([&] { node.change(put_device("x"), as("user:bo")); }), "forbidden");
    operate(node, fmt::format(R"({{"put": {{"types": {{"t{}_{}": {{}}}}}}}})", writer, round));
  }
}

TEST(Concurrency, ReadersSeeWholeChangesInOrderWhileTwoNodesWrite) {
  const TestStore place;
  Node first(place.settings({.follow = true}));
  populate(first);
  const std::string token = first.change(put_token("user:ana"), the_operator()).tokens.at(0).secret;
  Node second(place.settings({.follow = true}));
  service::DecisionLog decisions(place.folder.path() / "decisions.jsonl");

  const auto check = [&](Node& node, std::string& seen) {
    const auto version = node.current();
    EXPECT_TRUE(seen.empty() || Node::has_reached(*version, seen));
    seen = version->revision;
    EXPECT_TRUE(version->find_bearer(token));
    EXPECT_FALSE(node.fault());
    expect_whole(version->snapshot);
    decisions.record({"user:bo", "read", "device:d1"}, {}, {.revision = seen});
  };
  const auto look_back = [&](Node& node, std::string& cursor) {
    const service::LogPage page = node.audit({.scope = "site:south", .limit = 5});
    expect_whole(node.as_of(page.entries.back().time, "site:south"));
    expect_whole(node.latest()->snapshot);
    cursor = node.changes_after(cursor, 20).next;
  };
  const auto back_up = [&](Node&, std::string&) {
    store::back_up(place.location, place.folder.path() / "backup", true);
  };

  std::atomic<bool> done = false;
  std::vector<std::thread> readers;
  const auto repeat = [&](Node& node, const auto& step) {
    readers.emplace_back([&] {
      std::string memory;
      do {
        step(node, memory);
        std::this_thread::sleep_for(100us);
      } while (!done);
    });
  };
  for (Node* node : {&first, &second}) {
    repeat(*node, check);
    repeat(*node, look_back);
  }
  repeat(first, check);
  repeat(first, back_up);
  std::array writers{std::thread(write, std::ref(first), 0), std::thread(write, std::ref(first), 1),
                     std::thread(write, std::ref(second), 2)};
  for (std::thread& writer : writers) writer.join();
  done = true;
  for (std::thread& reader : readers) reader.join();

  const Snapshot last = first.latest()->snapshot;
  EXPECT_EQ(last.list({"user:bo", "read", "device"}).ids.size(), 3 * (kRounds - 2 * (kRounds / 3)));
  EXPECT_EQ(records_of(second.latest()->snapshot), records_of(last));
  EXPECT_EQ(records_of(Node(place.settings()).current()->snapshot), records_of(last));
  EXPECT_THAT(faults_in(place.location), ::testing::IsEmpty());
}

TEST(Concurrency, OfRetriesThatRaceExactlyOneWrites) {
  const TestStore place;
  Node first(place.settings());
  populate(first);
  Node second(place.settings());
  std::atomic<int> originals = 0;
  std::vector<std::thread> threads;
  for (Node* node : {&first, &second, &first, &second}) {
    threads.emplace_back([&originals, node] {
      if (!node->change(put_token("user:bo"), the_operator(), {{"key", "print"}}).replayed)
        ++originals;
    });
  }
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(originals, 1);
  EXPECT_EQ(first.latest()->tokens_of("user:bo").size(), 1U);
}

TEST(Concurrency, AFollowerCatchesUpUnasked) {
  Scene scene;
  const Node follower(scene.settings({.follow = true}));
  const std::string revision = scene.node.change(put_device("d2"), the_operator()).revision;
  for (int i = 0; i < 10'000 && follower.current()->revision != revision; ++i)
    std::this_thread::sleep_for(2ms);
  EXPECT_TRUE(is_stored(follower.current()->snapshot, "device:d2"));
}

}  // namespace
}  // namespace ambit::testing
