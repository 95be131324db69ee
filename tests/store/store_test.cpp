// What every kind of store must do.
#include <gmock/gmock.h>

#include <future>
#include <random>
#include <set>
#include <thread>

#include "store/copy.h"
#include "store/log.h"
#include "store/test_store.h"
#include "store/verify.h"

namespace ambit::store {
namespace {

using model::Edit;
using model::RecordKind;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::IsEmpty;
using namespace std::chrono_literals;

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

class AnyStore : public ::testing::Test {
 protected:
  // Once more, as another process would.
  std::unique_ptr<Store> open() const { return place.location.open(); }

  testing::TestStore place;
  std::unique_ptr<Store> store = open();
};

TEST_F(AnyStore, StartsEmpty) {
  const auto reader = store->read();
  EXPECT_EQ(reader->head(), Head());
  EXPECT_THAT(records_in(*reader), IsEmpty());
  EXPECT_FALSE(reader->entry(1));
  EXPECT_THAT(verify(*reader).faults, IsEmpty());
}

TEST_F(AnyStore, KeepsACommitForTheNextToOpenIt) {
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

TEST_F(AnyStore, KeepsNothingOfAWriteThatIsNotCommitted) {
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

TEST_F(AnyStore, ShowsAReaderOneMomentAndLetsWritersGoOn) {
  const Head first = commit(*store, {entity("a", "", "1")});
  const auto reader = store->read();
  commit(*store, {entity("a", "1", "2")});
  commit(*open(), {entity("a", "2", "3")});
  EXPECT_EQ(reader->head(), first);
  EXPECT_THAT(records_in(*reader), ElementsAre("a=1"));
  EXPECT_THAT(records_in(*store->read()), ElementsAre("a=3"));
}

TEST_F(AnyStore, MakesASecondWriterWaitAndThenShowsItTheNewHead) {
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

TEST_F(AnyStore, OrdersRecordsByKindAndBytesAndKeepsTextAsItIs) {
  commit(*store, {entity("a", "", "1"), entity("B", "", "'; --"), entity("A", "", "é"),
                  entity("é\t😀", "", "4"), entity("1.0", "", "007"), entity("01", "", "1e3"),
                  Edit{RecordKind::kType, "z", "", "0"}, Edit{RecordKind::kGrant, "a", "", "5"}});
  EXPECT_THAT(records_in(*store->read()),
              ElementsAre("z=0", "01=1e3", "1.0=007", "A=é", "B='; --", "a=1", "é\t😀=4", "a=5"));
}

TEST_F(AnyStore, RefusesEditsThatDoNotFitItsRecords) {
  commit(*store, {entity("a", "", "1")});
  EXPECT_THROW(commit(*store, {entity("b", "", "1"), entity("a", "", "2")}), Error);
  EXPECT_THROW(commit(*store, {entity("b", "1", "2")}), Error);
  EXPECT_THAT(records_in(*store->read()), ElementsAre("a=1"));
}

TEST_F(AnyStore, NeverLetsTimeGoBackwards) {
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

TEST_F(AnyStore, IndexesLinesByScopeInBatches) {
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

TEST_F(AnyStore, KeepsReceiptsByCallerUntilTheyExpire) {
  const auto writer = store->write();
  writer->add_receipt({"user:a", "k", "first", 1, true, Time(10s), "r", "t"}, Time(0s));
  writer->add_receipt({"user:b", "k", "second", 2, true, Time(20s)}, Time(10s));
  EXPECT_EQ(writer->receipt("user:a", "k")->fingerprint, "first");
  EXPECT_EQ(writer->receipt("user:a", "k")->tokens, "t");
  writer->add_receipt({"user:b", "k", "third", 3, true, Time(30s)}, Time(11s));
  EXPECT_FALSE(writer->receipt("user:a", "k"));
  EXPECT_EQ(writer->receipt("user:b", "k")->entry, 3U);
}

TEST_F(AnyStore, KeepsKeysOfAnyLengthAndBytesApartAndInOrder) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp,bugprone-random-generator-seed)
  std::string noise(6000, 0);
  for (char& byte : noise) byte = static_cast<char>(random());
  std::set<std::string> keys;
  for (const std::size_t length : {0U, 511U, 512U, 513U, 6000U}) {
    for (const char* end : {"", "a", "b", "c", "d", "\xff"})
      keys.insert(noise.substr(0, length) + end);
  }
  std::vector<Edit> edits;
  std::vector<std::string> expected;
  for (const std::string& key : keys) {
    edits.push_back(entity(key, "", "1"));
    expected.push_back(key + "=2");
  }
  commit(*store, edits);
  for (Edit& edit : edits) edit = entity(edit.key, "1", "2");
  commit(*store, edits);
  EXPECT_EQ(records_in(*store->read()), expected);
  const auto writer = store->write();
  for (const std::string& key : keys) writer->put_row({"kind", key, "", key});
  for (const std::string& key : keys) EXPECT_EQ(writer->row("kind", key)->json, key);
  EXPECT_TRUE(std::ranges::equal(writer->rows("kind"), keys, {}, &AccountRow::key));
}

TEST_F(AnyStore, AppliesWritesToRowsInTheirOrder) {
  const auto writer = store->write();
  const auto put = [&](const char* key, const char* owner) {
    writer->put_row({"k", key, owner, "1"});
  };
  put("back", "");
  writer->remove_row("k", "back");
  put("back", "");
  put("gone", "");
  writer->remove_row("k", "gone");
  put("before", "user:a");
  writer->remove_rows_of("user:a");
  put("later", "user:a");
  writer->put_row({"k", "expired", "", "1", Time(1s)});
  writer->remove_expired_rows(Time(1s));
  writer->commit();
  EXPECT_THAT(store->read()->rows("k"),
              ElementsAre(Field(&AccountRow::key, "back"), Field(&AccountRow::key, "later")));
}

TEST_F(AnyStore, CopiesEveryRowOfEveryTablePastAnyPage) {
  constexpr std::size_t kMany = 17'000;
  std::vector<Edit> edits;
  edits.reserve(kMany);
  while (edits.size() < kMany)
    edits.push_back(entity(std::to_string(edits.size()), "", "1", {"s"}));
  const Head head = commit(*store, edits);
  {
    const auto writer = store->write_aside();
    for (const Edit& edit : edits) {
      writer->put_row({"k", edit.key, "", "1"});
      writer->add_receipt({"user:a", edit.key}, {});
    }
    writer->commit();
  }
  const testing::TestStore other;
  const auto target = other.location.open();
  commit(*target, {entity("replaced", "", "1")});
  const auto writer = target->write();
  copy(*store->read(), *writer);
  writer->commit();
  const auto reader = target->read();
  const Verdict verdict = verify(*reader);
  EXPECT_THAT(verdict.faults, IsEmpty());
  EXPECT_EQ(verdict.head, head);
  std::size_t rows = 0;
  reader->all_rows([&](const AccountRow&) { ++rows; });
  reader->receipts([&](const Receipt&) { ++rows; });
  EXPECT_EQ(rows, 2 * kMany);
}

}  // namespace
}  // namespace ambit::store
