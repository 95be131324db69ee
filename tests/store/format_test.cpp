#include <gmock/gmock.h>

#include <map>

#include "store/log.h"
#include "store/scene.h"
#include "store/sqlite/connection.h"
#include "store/sqlite/sqlite.h"

namespace ambit::store::sqlite {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

// This version's formats, and some after them.
struct Future {
  explicit Future(const std::vector<std::string_view>& more)
      : scripts(migrations().begin(), migrations().end()) {
    scripts.insert(scripts.end(), more.begin(), more.end());
  }
  Options options() const { return {.known = scripts}; }

  std::vector<std::string_view> scripts;
};

// SQLite rebuilds `-shm` whenever it opens a store, and keeps nothing there.
std::map<std::string, std::string> files_in(const fs::path& folder) {
  std::map<std::string, std::string> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path& file = entry.path();
    if (!file.native().ends_with("-shm")) files[file.filename()] = testing::bytes_of(file);
  }
  return files;
}

class Format : public ::testing::Test {
 protected:
  Format() {
    service::Node node({.data = data, .create = true});
    testing::populate(node);
  }

  testing::Folder folder;
  fs::path data = folder.path();
  Future future{
      {"CREATE TABLE extra AS SELECT key FROM records", "DELETE FROM extra WHERE key <> 'site'"}};
};

TEST_F(Format, AnOlderStoreIsMigratedOnceAndKeepsItsRecords) {
  const Head before = open(data)->read()->head();
  for (int time = 0; time < 2; ++time) {
    const auto store = open(data, future.options());
    EXPECT_EQ(store->read()->head(), before);
    EXPECT_NO_THROW(read_records(*store->read(), [](const Record&) {}));
  }
  const auto connection = connect(file_in(data), future.options());
  EXPECT_EQ(connection->number("PRAGMA user_version"), migrations().size() + 2);
  EXPECT_EQ(connection->number("SELECT count(*) FROM extra"), 1U);
}

TEST_F(Format, AMigrationThatFailsHalfWayChangesNothing) {
  const auto before = files_in(data);
  const Future broken({"DELETE FROM records", "DROP TABLE absent"});
  EXPECT_THROW(open(data, broken.options()), Error);
  EXPECT_EQ(files_in(data), before);
}

TEST_F(Format, ANewerStoreIsRefusedUntouchedAlsoWithItsLogPending) {
  const auto newer = open(data, future.options());
  const testing::Folder crashed;
  fs::copy(data, crashed.path());
  const auto before = files_in(crashed.path());
  ASSERT_THAT(before.at("ambit.db-wal"), ::testing::Not(::testing::IsEmpty()));
  EXPECT_THAT([&] { open(crashed.path()); }, ThrowsMessage<Error>(HasSubstr("newer version")));
  EXPECT_EQ(files_in(crashed.path()), before);
}

TEST_F(Format, ARunningNodeStopsWritingOnceANewerVersionHasMigrated) {
  service::Node node({.data = data});
  open(data, future.options());
  EXPECT_THAT([&] { node.change(testing::put_device("late"), testing::the_operator()); },
              ThrowsMessage<service::Unavailable>(HasSubstr("newer version")));
}

TEST_F(Format, ARunningNodeAcknowledgesNothingOnceItsFileIsDeleted) {
  service::Node node({.data = data});
  fs::remove(file_in(data));
  EXPECT_THAT([&] { node.change(testing::put_device("late"), testing::the_operator()); },
              ThrowsMessage<service::Unavailable>(HasSubstr("moved or deleted")));
  EXPECT_THROW(node.latest(), service::Unavailable);
  EXPECT_TRUE(node.fault());
}

TEST_F(Format, AWriterGivesUpOnALockThatIsNeverFreed) {
  const auto store = open(data, {.patience = std::chrono::milliseconds(20)});
  const auto other = open(data);
  auto writer = other->write();
  EXPECT_THAT([&] { store->write(); }, ThrowsMessage<Error>(HasSubstr("locked")));
  writer.reset();
  EXPECT_NO_THROW(store->write());
}

}  // namespace
}  // namespace ambit::store::sqlite
