// What every kind of store must do. A new kind adds itself at the end.
#include <gmock/gmock.h>

#include <future>
#include <thread>

#include "store/folder.h"
#include "store/log.h"
#include "store/sqlite/sqlite.h"
#include "store/verify.h"

namespace ambit::store {
namespace {

using model::Edit;
using model::RecordKind;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using namespace std::chrono_literals;

// Each call opens the same store once more, as another process would. It starts empty.
using Opener = std::function<std::unique_ptr<Store>()>;

struct Backend {
  const char* name;
  Opener (*make)();
};

Edit entity(std::string key, std::string before, std::string after,
            std::vector<std::string> scopes = {}) {
  return {RecordKind::kEntity, std::move(key), std::move(before), std::move(after),
          std::move(scopes)};
}

Head commit(Store& store, const std::vector<Edit>& edits, Time time = {}) {
  const auto writer = store.write();
  const Head head = append_change(*writer, writer->head(), {.time = time}, edits);
  writer->commit();
  return head;
}

std::vector<std::string> records_in(Reader& reader) {
  std::vector<std::string> found;
  read_records(reader, [&](const Record& record) {
    found.push_back(std::string(record.key).append("=").append(record.json));
  });
  return found;
}

class AnyStore : public ::testing::TestWithParam<Backend> {
 protected:
  Opener open = GetParam().make();
  std::unique_ptr<Store> store = open();
};

TEST_P(AnyStore, StartsEmpty) {
  const auto reader = store->read();
  EXPECT_EQ(reader->head(), Head());
  EXPECT_THAT(records_in(*reader), IsEmpty());
  EXPECT_FALSE(reader->entry(1));
  EXPECT_THAT(verify(*reader).faults, IsEmpty());
}

TEST_P(AnyStore, KeepsACommitForTheNextToOpenIt) {
  commit(*store, {entity("a", "", "1"), entity("b", "", "2")});
  const Head head = commit(*store, {entity("a", "1", "3"), entity("b", "2", "")});
  store.reset();
  store = open();
  const auto reader = store->read();
  EXPECT_EQ(reader->head(), head);
  EXPECT_THAT(records_in(*reader), ElementsAre("a=3"));
  EXPECT_EQ(reader->record(RecordKind::kEntity, "a")->born, 1U);
  EXPECT_EQ(reader->entry(2)->lines, (Span{3, 4}));
  EXPECT_THAT(verify(*reader).faults, IsEmpty());
}

TEST_P(AnyStore, KeepsNothingOfAWriteThatIsNotCommitted) {
  {
    const auto writer = store->write();
    append_change(*writer, writer->head(), {}, std::vector{entity("a", "", "1")});
    EXPECT_THAT(records_in(*writer), ElementsAre("a=1"));
  }
  store->settle();
  const auto reader = store->read();
  EXPECT_EQ(reader->head(), Head());
  EXPECT_EQ(reader->highest_line(), 0U);
  EXPECT_THAT(records_in(*reader), IsEmpty());
}

TEST_P(AnyStore, ShowsAReaderOneMomentAndLetsWritersGoOn) {
  const Head first = commit(*store, {entity("a", "", "1")});
  const auto reader = store->read();
  commit(*store, {entity("a", "1", "2")});
  commit(*open(), {entity("a", "2", "3")});
  EXPECT_EQ(reader->head(), first);
  EXPECT_THAT(records_in(*reader), ElementsAre("a=1"));
  EXPECT_THAT(records_in(*store->read()), ElementsAre("a=3"));
}

TEST_P(AnyStore, MakesASecondWriterWaitAndThenShowsItTheNewHead) {
  const auto other = open();
  for (Store* second : {store.get(), other.get()}) {
    auto writer = store->write();
    auto seen = std::async(std::launch::async, [&] { return second->write()->head(); });
    EXPECT_EQ(seen.wait_for(30ms), std::future_status::timeout);
    EXPECT_EQ(second->read()->head(), writer->head());
    const Head head = append_note(*writer, writer->head(), {.refusal = "forbidden"}, {});
    writer->commit();
    writer.reset();
    EXPECT_EQ(seen.get(), head);
  }
}

TEST_P(AnyStore, OrdersRecordsByKindAndBytesAndKeepsTextAsItIs) {
  commit(*store, {entity("a", "", "1"), entity("B", "", "'; --"), entity("A", "", "é"),
                  entity("é\t😀", "", "4"), entity("1.0", "", "007"), entity("01", "", "1e3"),
                  Edit{RecordKind::kType, "z", "", "0"}, Edit{RecordKind::kGrant, "a", "", "5"}});
  EXPECT_THAT(records_in(*store->read()),
              ElementsAre("z=0", "01=1e3", "1.0=007", "A=é", "B='; --", "a=1", "é\t😀=4", "a=5"));
}

TEST_P(AnyStore, RefusesEditsThatDoNotFitItsRecords) {
  commit(*store, {entity("a", "", "1")});
  EXPECT_THROW(commit(*store, {entity("b", "", "1"), entity("a", "", "2")}), Error);
  EXPECT_THROW(commit(*store, {entity("b", "1", "2")}), Error);
  EXPECT_THAT(records_in(*store->read()), ElementsAre("a=1"));
}

TEST_P(AnyStore, NeverLetsTimeGoBackwards) {
  commit(*store, {entity("a", "", "1")}, Time(10s));
  commit(*store, {entity("b", "", "1")}, Time(5s));
  const Head head = commit(*store, {entity("c", "", "1")}, Time(20s));
  const auto reader = store->read();
  EXPECT_EQ(reader->entry(2)->time, Time(10s));
  EXPECT_EQ(entry_at(*reader, head, Time(10s) - 1us), 0U);
  EXPECT_EQ(entry_at(*reader, head, Time(10s)), 2U);
  EXPECT_EQ(entry_at(*reader, head, Time(20s) - 1us), 2U);
  EXPECT_EQ(entry_at(*reader, head, Time(20s)), 3U);
}

TEST_P(AnyStore, IndexesLinesByScopeInBatches) {
  commit(*store, {entity("a", "", "1", {"s", "t"}), entity("b", "", "1", {"s"}),
                  entity("c", "", "1", {"t"})});
  EXPECT_EQ(store->read()->head().indexed, 0U);
  std::vector<Edit> many;
  many.reserve(kIndexBatchLines);
  while (many.size() < kIndexBatchLines)
    many.push_back(entity(std::to_string(many.size()), "", "1", {"u"}));
  EXPECT_EQ(commit(*store, many).indexed, 2U);
  const auto reader = store->read();
  EXPECT_THAT(reader->lines_of("s", 1), ElementsAre(Span{1, 2}));
  EXPECT_THAT(reader->lines_of("t", 1), ElementsAre(Span{1, 1}, Span{3, 3}));
  EXPECT_EQ(reader->last_entry_of("t", UINT64_MAX), 1U);
  EXPECT_EQ(reader->last_entry_of("u", 2), 2U);
  EXPECT_EQ(reader->last_entry_of("u", 1), 0U);
  EXPECT_THAT(verify(*reader).faults, IsEmpty());
}

TEST_P(AnyStore, KeepsReceiptsByCallerUntilTheyExpire) {
  const auto writer = store->write();
  writer->add_receipt({"user:a", "k", "first", 1, true, Time(10s), "r", "t"}, Time(0s));
  writer->add_receipt({"user:b", "k", "second", 2, true, Time(20s)}, Time(10s));
  EXPECT_EQ(writer->receipt("user:a", "k")->fingerprint, "first");
  EXPECT_EQ(writer->receipt("user:a", "k")->tokens, "t");
  writer->add_receipt({"user:b", "k", "third", 3, true, Time(30s)}, Time(11s));
  EXPECT_FALSE(writer->receipt("user:a", "k"));
  EXPECT_EQ(writer->receipt("user:b", "k")->entry, 3U);
}

Opener make_sqlite() {
  const auto folder = std::make_shared<testing::Folder>();
  sqlite::create(folder->path());
  return [folder] { return sqlite::open(folder->path()); };
}

INSTANTIATE_TEST_SUITE_P(, AnyStore, ::testing::Values(Backend{"Sqlite", make_sqlite}),
                         [](const auto& backend) { return backend.param.name; });

}  // namespace
}  // namespace ambit::store
