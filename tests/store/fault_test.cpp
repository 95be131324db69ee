// Fails each write and sync of a commit in turn, and then looks at memory, at the files as a crash
// would leave them, and at the store once the disk works again.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "store/faulty_disk.h"
#include "store/scene.h"

namespace ambit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Fault = FaultyDisk::Fault;
using Records = std::vector<std::string>;

constexpr const char* kChange = R"({
  "put": {"entities": [{"id": "device:d2", "parent": "site:south"}],
          "grants": [{"to": "user:bo", "role": "viewer", "at": "device:d2"}]},
  "delete": {"entities": ["device:d1"]}})";

service::Outcome make_change(service::Node& node) {
  return node.change(change_of(kChange), the_operator(), service::Idempotency{"key", "print"});
}

Records after_a_crash(const Folder& folder) {
  const Folder copy;
  std::filesystem::copy(folder.path(), copy.path());
  EXPECT_THAT(faults_in({copy.path()}), IsEmpty());
  return records_of(service::Node({.data = copy.path()}).current()->snapshot);
}

class Faults : public ::testing::TestWithParam<std::tuple<Fault, bool>> {
 protected:
  Faults() {
    service::Node node({.data = original.path(), .create = true});
    populate(node);
    before = records_of(node.current()->snapshot);
    model::Change change = change_of(kChange);
    change.dry_run = true;
    after = records_of(node.change(std::move(change), the_operator()).after);
  }

  static void arm(std::size_t operations) {
    FaultyDisk::fail_after(operations, std::get<0>(GetParam()), std::get<1>(GetParam()));
  }

  // False if the commit needs no more operations than that.
  bool fail_commit_after(std::size_t operations) {
    const Folder folder;
    std::filesystem::copy(original.path(), folder.path());
    service::Node node({.data = folder.path()});
    arm(operations);
    std::string failure;
    try {
      make_change(node);
      EXPECT_FALSE(FaultyDisk::has_unsynced_log());
    } catch (const service::Unavailable& error) {
      failure = error.what();
    }
    const bool failed = FaultyDisk::mend();
    EXPECT_EQ(failed, !failure.empty());
    const Records& expected = failed ? before : after;
    EXPECT_EQ(records_of(node.current()->snapshot), expected);
    if (failure.find("unknown") == std::string::npos) {
      EXPECT_EQ(after_a_crash(folder), expected) << failure;
    } else {
      EXPECT_TRUE(std::get<1>(GetParam())) << "one failure alone is always settled";
      EXPECT_THAT(after_a_crash(folder), ::testing::AnyOf(before, after));
    }
    EXPECT_EQ(make_change(node).replayed, !failed);
    EXPECT_EQ(records_of(node.current()->snapshot), after);
    EXPECT_EQ(after_a_crash(folder), after);
    return failed;
  }

  FaultyDisk disk;
  Folder original;
  Records before;
  Records after;
};

TEST_P(Faults, InACommitLoseNothingAndTearNothing) {
  std::size_t operations = 0;
  for (;; ++operations) {
    SCOPED_TRACE(fmt::format("after {} operations", operations));
    if (!fail_commit_after(operations) || HasFailure()) break;
  }
  EXPECT_GT(operations, 10U);
}

TEST_P(Faults, InACheckpointLoseNothing) {
  std::size_t operations = 0;
  for (bool failed = true; failed; ++operations) {
    SCOPED_TRACE(fmt::format("after {} operations", operations));
    const Folder folder;
    std::filesystem::copy(original.path(), folder.path());
    {
      service::Node node({.data = folder.path()});
      make_change(node);
      arm(operations);
    }
    failed = FaultyDisk::mend();
    ASSERT_EQ(after_a_crash(folder), after);
  }
  EXPECT_GT(operations, 5U);
}

TEST_P(Faults, WhileAStoreIsCreatedLeaveNothingOrAWholeOne) {
  std::size_t operations = 0;
  for (bool failed = true; failed; ++operations) {
    const Folder folder;
    const std::filesystem::path data = folder.path() / "new" / "data";
    arm(operations);
    try {
      const service::Node node({.data = data, .create = true});
      failed = FaultyDisk::mend();
      ASSERT_THAT(faults_in({data}), IsEmpty());
    } catch (const std::runtime_error& error) {
      failed = FaultyDisk::mend();
      ASSERT_TRUE(failed && std::filesystem::is_empty(folder.path())) << error.what();
    }
  }
  EXPECT_GT(operations, 5U);
}

INSTANTIATE_TEST_SUITE_P(, Faults,
                         ::testing::Combine(::testing::Values(Fault::kFull, Fault::kTorn,
                                                              Fault::kFalseFailure),
                                            ::testing::Bool()));

TEST(FullDisk, IsNamedAndReadsGoOn) {
  const FaultyDisk disk;
  Scene scene;
  FaultyDisk::fail_after(0, Fault::kFull, true);
  EXPECT_THAT([&] { make_change(scene.node); },
              ::testing::ThrowsMessage<service::Unavailable>(HasSubstr("full")));
  EXPECT_TRUE(scene.node.latest()->snapshot.check({"user:ana", "read", "device:d1"}));
  EXPECT_EQ(scene.node.audit({}).entries.size(), 1U);
  FaultyDisk::mend();
}

}  // namespace
}  // namespace ambit::testing
