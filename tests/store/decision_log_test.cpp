#include "service/decision_log.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <thread>

#include "documents/argument.h"
#include "store/folder.h"

namespace ambit::service {
namespace {

namespace fs = std::filesystem;

constexpr Request kRequest{"user:ana", "read", "device:d1"};

std::vector<Properties> lines_of(const fs::path& file) {
  std::vector<Properties> lines;
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);)
    lines.push_back(documents::read_properties(line, "line"));
  return lines;
}

class Decisions : public ::testing::Test {
 protected:
  testing::Folder folder;
  fs::path file = folder.path() / "decisions.jsonl";
};

TEST_F(Decisions, AreOneLineEachWhateverTheyHold) {
  {
    DecisionLog log(file);
    log.record({"user:a\n\"b", "read", "device:\xff"}, Decision(Reason::kNoGrant), {});
    log.record(kRequest, Decision(Reason::kGranted), {"user:gate", "1-ab", "r-7"});
  }
  const std::vector<Properties> lines = lines_of(file);
  ASSERT_EQ(lines.size(), 2U);
  EXPECT_TRUE(*lines[0].find("subject") == Value("user:a\n\"b"));
  EXPECT_TRUE(*lines[0].find("decision") == Value(false));
  EXPECT_FALSE(lines[0].find("caller"));
  EXPECT_THAT(
      testing::bytes_of(file),
      ::testing::EndsWith(R"(Z","subject":"user:ana","action":"read","resource":"device:d1",)"
                          R"("decision":true,"reason":"granted","caller":"user:gate",)"
                          R"("revision":"1-ab","request_id":"r-7"})"
                          "\n"));
  EXPECT_EQ(fs::status(file).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(Decisions, AreEachWrittenOrCountedInTheFile) {
  constexpr std::size_t kCount = 20'000;
  std::uint64_t dropped = 0;
  {
    DecisionLog log(file, 1000);
    for (std::size_t i = 0; i < kCount; ++i) log.record(kRequest, {}, {});
    dropped = log.dropped();
  }
  std::size_t written = 0;
  std::uint64_t reported = 0;
  for (const Properties& line : lines_of(file)) {
    const Value* count = line.find("dropped");
    if (count) reported += static_cast<std::uint64_t>(*count->if_number());
    written += count ? 0U : 1U;
  }
  EXPECT_GT(dropped, 0U);
  EXPECT_EQ(reported, dropped);
  EXPECT_EQ(written + dropped, kCount);
}

TEST_F(Decisions, NeverWaitForAFileThatTakesNothing) {
  ASSERT_EQ(mkfifo(file.c_str(), 0600), 0);
  const int never_read = open(file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  {
    DecisionLog log(file, 1 << 20);
    for (int i = 0; i < 200'000; ++i) log.record(kRequest, {}, {});
    EXPECT_GT(log.dropped(), 100'000U);
  }
  close(never_read);
}

TEST_F(Decisions, AreCountedWhenTheDiskIsFull) {
  DecisionLog log("/dev/full");
  log.record(kRequest, {}, {});
  for (int i = 0; i < 10'000 && log.dropped() == 0; ++i)
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  EXPECT_EQ(log.dropped(), 1U);
}

TEST_F(Decisions, GoToANewFileAfterARotation) {
  {
    DecisionLog log(file);
    fs::rename(file, folder.path() / "old");
    log.record(kRequest, {}, {});
  }
  EXPECT_EQ(lines_of(file).size(), 1U);
}

TEST_F(Decisions, NeedAFileThatCanBeOpened) {
  EXPECT_THROW(DecisionLog(folder.path() / "absent" / "file"), std::system_error);
}

}  // namespace
}  // namespace ambit::service
