#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "service/log_pages.h"
#include "service/refusal_log.h"
#include "store/log.h"
#include "store/scene.h"

namespace ambit::testing {
namespace {

using model::RecordKind;
using service::AuditQuery;
using service::Entry;
using service::LogPage;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using namespace std::chrono_literals;

// Each edit as "entry key", and each refused attempt as "entry refused".
using Items = std::vector<std::string>;

void add_items(const LogPage& page, Items& items) {
  for (const Entry& entry : page.entries) {
    if (!entry.refusal.empty()) items.push_back(fmt::format("{} refused", entry.number));
    for (const model::Edit& edit : entry.edits)
      items.push_back(fmt::format("{} {}", entry.number, edit.key));
  }
}

class Audit : public SceneTest {
 protected:
  Items walk(AuditQuery query) {
    Items items;
    do {
      const std::size_t before = items.size();
      const LogPage page = node.audit(query);
      add_items(page, items);
      EXPECT_LE(items.size() - before, query.limit);
      query.cursor = page.next;
    } while (!query.cursor.empty());
    return items;
  }

  void be_refused(const std::string& ref = "user:bo") {
    EXPECT_EQ(refusal_of([&] { node.change(put_device("x"), as(ref)); }), "forbidden");
  }

  // Devices in either site, past the index's first batch. Returns the items of the south's log.
  Items scatter_devices() {
    // NOLINTNEXTLINE(bugprone-random-generator-seed,cert-msc32-c,cert-msc51-cpp): it must repeat
    std::mt19937 random(7);
    Items south{"1 site:south"};
    for (std::size_t entry = 2, id = 1000; id < 1000 + store::kIndexBatchLines * 3 / 2; ++entry) {
      std::vector<std::string> entities;
      Items added;
      for (std::size_t left = 1 + random() % 40; left > 0; --left, ++id) {
        const bool is_south = random() % 3 == 0;
        entities.push_back(fmt::format(R"({{"id": "device:{}", "parent": "site:{}"}})", id,
                                       is_south ? "south" : "north"));
        if (is_south) added.push_back(fmt::format("{} device:{}", entry, id));
      }
      operate(node, fmt::format(R"({{"put": {{"entities": [{}]}}}})", fmt::join(entities, ",")));
      south.insert(south.begin(), added.begin(), added.end());
    }
    return south;
  }
};

TEST_F(Audit, SaysWhoChangedWhatAndWhen) {
  now += 1h;
  node.change(change_of(R"({"put": {"entities": [{"id": "device:d1", "name": "Pump"}]}})"),
              {.ref = "user:root", .admin_area = true});
  const Entry entry = node.audit({.limit = 1}).entries.at(0);
  EXPECT_EQ(std::tie(entry.actor, entry.time, entry.admin_area, entry.revision),
            std::tuple("user:root", now, true, node.current()->revision));
  EXPECT_EQ(entry.edits.at(0).before, R"({"id":"device:d1","parent":"site:north"})");
  EXPECT_EQ(entry.edits.at(0).after, R"({"id":"device:d1","parent":"site:north","name":"Pump"})");
}

TEST_F(Audit, GivesAScopeItsOwnEditsInPagesOfAnySize) {
  const Items south = scatter_devices();
  for (const std::size_t limit : {1U, 7U, 100'000U})
    EXPECT_EQ(walk({.scope = "site:south", .limit = limit}), south) << limit;
  EXPECT_EQ(walk({.scope = "platform:root", .limit = 50}), walk({.limit = 100'000}));
  EXPECT_THAT(faults_in(location), IsEmpty());
}

TEST_F(Audit, HidesADeletedScopesLogFromTheNextWithItsId) {
  const auto replace = [&] {
    operate(node, R"({"delete": {"entities": ["site:south"]}, "cascade": true})");
    EXPECT_THAT(walk({.scope = "site:south"}), IsEmpty());
    operate(node, R"({"put": {"entities": [{"id": "site:south"}]}})");
  };
  node.change(put_device("old", "site:south"), the_operator());
  replace();
  EXPECT_THAT(walk({.scope = "site:south"}), ElementsAre("4 site:south"));
  scatter_devices();
  replace();
  EXPECT_THAT(walk({.scope = "site:south"}), ElementsAre(HasSubstr("site:south")));
  EXPECT_THAT(walk({.scope = "site:south", .cursor = "2.0"}), IsEmpty());
  EXPECT_THAT(walk({.scope = "platform:root"}), Contains("2 device:old"));
  EXPECT_THAT(walk({.scope = "site:south", .with_deleted_scopes = true}), Contains("2 device:old"));
}

TEST_F(Audit, Filters) {
  now += 1h;
  const Time second = now;
  node.change(put_device("d2"), as("user:ana"));
  now += 1h;
  be_refused();
  const Time third = now;
  now += 1h;
  operate(node, R"({"put": {"grants": [{"to": "user:bo", "role": "viewer", "at": "device:d2"}]}})");
  const std::string grant = "4 device:d2\tuser:bo\t\tviewer";
  EXPECT_THAT(walk({.actor = "user:ana"}), ElementsAre("2 device:d2"));
  EXPECT_THAT(walk({.actor = "", .since = second}), ElementsAre(grant));
  EXPECT_THAT(walk({.about = "device:d2"}), ElementsAre(grant, "2 device:d2"));
  EXPECT_THAT(walk({.about = "device:d"}), IsEmpty());
  EXPECT_THAT(walk({.kind = RecordKind::kRole}), ElementsAre("1 admin", "1 viewer"));
  EXPECT_THAT(walk({.scope = "site:north", .refused = true}), ElementsAre("3 refused"));
  EXPECT_THAT(walk({.scope = "site:south", .refused = true}), IsEmpty());
  EXPECT_THAT(walk({.refused = false}), Not(Contains("3 refused")));
  EXPECT_THAT(walk({.since = second, .until = third}), ElementsAre("3 refused", "2 device:d2"));
  EXPECT_THAT(walk({.since = second + 1us, .until = third - 1us}), IsEmpty());
}

TEST_F(Audit, GoesOnPastAPageThatRanOutOfWork) {
  const TestStore other;
  const auto store = other.location.open();
  const auto writer = store->write();
  std::vector<model::Edit> edits(service::kPageRows + 10, {.after = "{}"});
  for (std::size_t i = 0; i < edits.size(); ++i) edits[i].key = std::to_string(i);
  store::append_change(*writer, {}, {}, edits);
  AuditQuery query{.about = edits.back().key};
  const LogPage first = service::read_audit(*writer, query);
  EXPECT_THAT(first.entries, IsEmpty());
  query.cursor = first.next;
  const LogPage second = service::read_audit(*writer, query);
  EXPECT_EQ(second.entries.at(0).edits.at(0).key, edits.back().key);
  EXPECT_THAT(second.next, IsEmpty());
}

TEST_F(Audit, BoundsTheRefusalsOfEachCallerAndCountsTheRest) {
  for (std::int64_t i = 0; i < service::kRefusalBurst + 5; ++i) be_refused();
  EXPECT_EQ(walk({.refused = true}).size(), service::kRefusalBurst);
  be_refused("robot:r1");
  EXPECT_EQ(walk({.actor = "robot:r1"}).size(), 1U);
  now += service::kRefusalInterval;
  be_refused();
  be_refused();
  EXPECT_EQ(walk({.actor = "user:bo"}).size(), service::kRefusalBurst + 1);
  EXPECT_THAT(node.audit({.limit = 1}).entries.at(0).attempt, HasSubstr("not logged: 5)"));
}

TEST_F(Audit, LeavesOutDryRunsAndBadInput) {
  model::Change dry = put_device("x");
  dry.dry_run = true;
  EXPECT_THROW(node.change(std::move(dry), as("user:bo")), admin::Refusal);
  EXPECT_THROW(node.change(put_device("x", "site:absent"), the_operator()), admin::Refusal);
  EXPECT_THAT(walk({.refused = true}), IsEmpty());
}

TEST_F(Audit, RefusesCursorsThatItDidNotGive) {
  const std::string revision = node.current()->revision;
  for (const std::string& cursor : Items{"x", ".", "1.", "1.x", "-1.1", "99999999999999999999.1",
                                         revision + ".0x", revision + ".1", revision + ".9999"}) {
    EXPECT_EQ(refusal_of([&] { node.audit({.cursor = cursor}); }), "invalid_request") << cursor;
    EXPECT_EQ(refusal_of([&] { node.changes_after(cursor, 5); }), "invalid_request") << cursor;
  }
}

TEST_F(Audit, StreamsEveryChangeOnceInPagesOfAnySize) {
  be_refused();
  scatter_devices();
  be_refused();
  const LogPage whole = node.changes_after("", 100'000);
  Items all;
  add_items(whole, all);
  EXPECT_THAT(all, ::testing::UnorderedElementsAreArray(walk({.refused = false})));
  for (const std::size_t limit : {1U, 13U}) {
    Items items;
    std::size_t revisions = 0;
    LogPage page;
    do {
      page = node.changes_after(page.next, limit);
      add_items(page, items);
      for (const Entry& entry : page.entries) revisions += entry.revision.empty() ? 0U : 1U;
    } while (!page.entries.empty());
    EXPECT_EQ(items, all);
    EXPECT_EQ(revisions, whole.entries.size());
    EXPECT_EQ(page.next, node.current()->revision);
  }
  node.change(put_device("late"), the_operator());
  EXPECT_EQ(node.changes_after(whole.next, 5).entries.at(0).edits.at(0).key, "device:late");
}

}  // namespace
}  // namespace ambit::testing
