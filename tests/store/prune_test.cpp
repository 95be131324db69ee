#include "store/prune.h"

#include <gmock/gmock.h>

#include <random>

#include "store/log.h"
#include "store/scene.h"
#include "store/transfer.h"

namespace ambit::testing {
namespace {

using model::RecordKind;
using service::Node;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using namespace std::chrono_literals;

class Pruning : public SceneTest {
 protected:
  // An hour later.
  std::string add(const char* device) {
    now += 1h;
    return node.change(put_device(device), the_operator()).revision;
  }
  std::uint64_t prune_before(Time time) { return store::prune(node.store(), {time, now}).entries; }

  // With the checksum kept right, as whoever can write the store would.
  void forge(const char* key, std::string_view json) {
    const auto writer = node.store().write();
    store::Head head = writer->head();
    if (const auto old = writer->record(RecordKind::kEntity, key))
      head.checksum -= store::checksum_of(old->kind, key, old->json);
    writer->remove_record(RecordKind::kEntity, key);
    if (!json.empty()) {
      head.checksum += store::checksum_of(RecordKind::kEntity, key, json);
      writer->add_record({RecordKind::kEntity, key, json, 1});
    }
    writer->set_head(head);
    writer->commit();
  }
};

TEST_F(Pruning, RemovesOldEntriesAndNoFact) {
  add("a");
  add("b");
  const auto before = node.current();
  EXPECT_EQ(prune_before(now), 2U);
  EXPECT_EQ(prune_before(now), 0U);
  const Node restarted(settings());
  EXPECT_EQ(restarted.current()->revision, before->revision);
  EXPECT_EQ(records_of(restarted.current()->snapshot), records_of(before->snapshot));
  const std::vector<service::Entry> entries = node.audit({}).entries;
  ASSERT_EQ(entries.size(), 2U);
  EXPECT_EQ(entries[0].event, "history_pruned");
  EXPECT_EQ(entries[1].edits.at(0).key, "device:b");
  EXPECT_EQ(node.audit({.scope = "site:north", .since = now - 100h}).entries.size(), 1U);
  EXPECT_THAT(node.audit({.until = now - 1h}).entries, IsEmpty());
  node.read([](store::Reader& reader) {
    EXPECT_FALSE(reader.entry(2));
    reader.lines({0, store::horizon_of(reader).last_line}, [](const store::Line& line) {
      ADD_FAILURE() << "line " << line.number << " is still there";
      return false;
    });
  });
}

TEST_F(Pruning, RefusesThePastBeforeTheHorizonAndAnswersFromThereOn) {
  add("a");
  const Time horizon = now;
  add("b");
  prune_before(now);
  EXPECT_EQ(refusal_of([&] { node.as_of(horizon - 1us, {}); }), "too_far_back");
  EXPECT_TRUE(is_stored(node.as_of(horizon, "site:north"), "device:a"));
  EXPECT_FALSE(is_stored(node.as_of(horizon, "site:north"), "device:b"));
}

TEST_F(Pruning, TellsAFollowerThatMissedAChangeAndLetsOthersGoOn) {
  Node behind(settings());
  const std::string first = add("a");
  const std::string second = add("b");
  EXPECT_EQ(refusal_of([&] { node.change(put_device("x"), as("user:bo")); }), "forbidden");
  add("c");
  prune_before(now);
  for (const std::string& after : {std::string(), first, second + ".99"})
    EXPECT_EQ(refusal_of([&] { node.changes_after(after, 10); }), "history_pruned") << after;
  EXPECT_EQ(node.changes_after(second, 10).entries.at(0).edits.at(0).key, "device:c");
  EXPECT_EQ(records_of(behind.latest()->snapshot), records_of(node.current()->snapshot));
}

TEST_F(Pruning, NeverRepeatsAChangeWhoseEntryIsGone) {
  const auto send = [&](const char* key) {
    return node.change(put_device("a"), the_operator(), {{key, "print"}});
  };
  send("edits");
  const std::string revision = send("edits nothing").revision;
  prune_before(now += 1h);
  EXPECT_EQ(refusal_of([&] { send("edits"); }), "history_pruned");
  EXPECT_EQ(send("edits nothing").revision, revision);
}

TEST_F(Pruning, LeavesAStoreThatVerifiesAndCopiesWhateverFollows) {
  std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp,bugprone-random-generator-seed)
  const std::array ids{"a", "b", "c", "d"};
  for (int step = 0; step < 60; ++step) {
    now += 1h;
    const std::string id = ids.at(random() % ids.size());
    if (random() % 3 == 0 && is_stored(node.current()->snapshot, "device:" + id)) {
      operate(node, R"({"delete": {"entities": ["device:)" + id + R"("]}})");
    } else {
      node.change(put_device(id, random() % 2 == 0 ? "site:north" : "site:south"), the_operator());
    }
    if (random() % 5 == 0) prune_before(now + 1h - std::chrono::hours(random() % 6));
    ASSERT_THAT(faults_in(location), IsEmpty()) << step;
  }
  // Enough for the index to be written, which must begin after the horizon.
  for (std::uint64_t i = 0; i < store::kIndexBatchLines; ++i) add(std::to_string(i).c_str());
  store::back_up(location, folder.path() / "backup", false);
  const TestStore other;
  EXPECT_THAT(store::restore(folder.path() / "backup", other.location, true).verdict.faults,
              IsEmpty());
  EXPECT_THAT(faults_in(other.location), IsEmpty());
}

TEST_F(Pruning, StillShowsAForgedRecordThatTheLogNoLongerMentions) {
  prune_before(now += 1h);
  forge("user:bo", R"({"id":"user:bo","name":"Forged"})");
  EXPECT_THAT(faults_in(location), Contains(HasSubstr("not those that were sealed")));
}

TEST_F(Pruning, StillShowsADeletedRecordThatWasPutBack) {
  prune_before(now += 1h);
  const std::string json =
      operate(node, R"({"delete": {"entities": ["user:bo"]}})").edits[0].before;
  forge("user:bo", json);
  EXPECT_THAT(faults_in(location), Contains(HasSubstr("differs from the log")));
}

TEST_F(Pruning, ShowsAHorizonThatTheLogDoesNotVouchFor) {
  add("a");
  prune_before(now);
  {
    const auto writer = node.store().write();
    store::Horizon horizon = store::horizon_of(*writer);
    horizon.last = store::require_entry(*writer, 2).link;
    ++horizon.last_line;
    store::set_horizon(*writer, horizon);
    writer->commit();
  }
  EXPECT_THAT(faults_in(location), Contains(HasSubstr("does not say that it was pruned")));
}

TEST_F(Pruning, IsHeldToAnEarlierHeadAndDigestEvenIfItsSealIsForgedToo) {
  add("a");
  const store::Verdict noted = store::verify(*node.store().read());
  const auto faults = [&](std::optional<store::Hash> digest) {
    return store::verify(*node.store().read(), {{noted.head.last.hash, digest}}).faults;
  };
  prune_before(now);
  operate(node, R"({"delete": {"entities": ["device:a"]}})");
  EXPECT_THAT(faults(noted.digest), IsEmpty());
  EXPECT_THAT(faults({}), Contains(HasSubstr("only together with its digest")));

  forge("user:intruder", R"({"id":"user:intruder"})");
  {
    const auto writer = node.store().write();
    store::Horizon horizon = store::horizon_of(*writer);
    horizon.sealed_line = writer->head().last_line;
    horizon.seal = store::verify(*writer).digest;
    store::set_horizon(*writer, horizon);
    store::append_note(*writer, writer->head(),
                       {.attempt = describe(horizon), .event = std::string(store::kPrunedEvent)},
                       {});
    writer->commit();
  }
  EXPECT_THAT(faults_in(location), IsEmpty());
  EXPECT_THAT(faults(noted.digest), Contains(HasSubstr("do not have the earlier digest")));
}

TEST_F(Pruning, DestroysNoEvidence) {
  forge("user:bo", "");
  EXPECT_THROW(prune_before(now += 1h), store::Error);
  EXPECT_EQ(node.audit({}).entries.at(0).number, 1U);
}

}  // namespace
}  // namespace ambit::testing
