#include "store/sqlite/sqlite.h"

#include <fmt/format.h>

#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "model/text.h"
#include "store/sqlite/connection.h"
#include "store/sqlite/staging.h"
#include "store/sqlite/transaction.h"

namespace ambit::store::sqlite {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kIdleReaders = 8;
constexpr std::chrono::milliseconds kPollInterval{25};

bool is_there(const fs::path& path) {
  std::error_code error;
  const fs::file_type type = fs::symlink_status(path, error).type();
  // What cannot be looked at is left to the attempt to open it, which names the cause.
  return type != fs::file_type::not_found;
}

class SqliteStore final : public Store {
 public:
  SqliteStore(std::unique_ptr<Connection> writer, const Options& options)
      : options_(options), writer_(std::move(writer)) {
    idle_.reserve(kIdleReaders);
  }

  std::unique_ptr<Reader> read() override {
    Lease lease(take_reader().release(), [this](Connection* reader) { give_back(reader); });
    lease->run("BEGIN");
    check_unchanged(*lease);
    return make_transaction(std::move(lease));
  }

  std::unique_ptr<Writer> write() override { return make_transaction(begin_write()); }

  // Frames whose sync failed are in the write-ahead log, where only the recovery after a crash
  // would find them. The next commit overwrites them, so this makes one.
  void settle() override {
    const Lease lease = begin_write();
    lease->run("UPDATE head SET settled = settled + 1");
    lease->run("COMMIT");
  }

  void await_change() override { std::this_thread::sleep_for(kPollInterval); }

 private:
  Lease begin_write() {
    {
      std::unique_lock lock(mutex_);
      if (!writer_free_.wait_for(lock, options_.patience, [&] { return !writing_; })) {
        throw Error(
            fmt::format("other changes kept the store busy for {} ms", options_.patience.count()));
      }
      writing_ = true;
    }
    Lease lease(writer_.get(), [this](Connection* writer) {
      writer->roll_back();
      const std::scoped_lock lock(mutex_);
      writing_ = false;
      writer_free_.notify_one();
    });
    lease->run("BEGIN IMMEDIATE");
    check_unchanged(*lease);
    return lease;
  }

  std::unique_ptr<Connection> take_reader() {
    {
      const std::scoped_lock lock(mutex_);
      if (!idle_.empty()) {
        std::unique_ptr<Connection> reader = std::move(idle_.back());
        idle_.pop_back();
        return reader;
      }
    }
    return std::make_unique<Connection>(writer_->file(), options_.patience);
  }

  void give_back(Connection* lent) {
    std::unique_ptr<Connection> reader(lent);
    reader->roll_back();
    const std::scoped_lock lock(mutex_);
    if (idle_.size() < kIdleReaders) idle_.push_back(std::move(reader));
  }

  // A write to a file that was deleted would be acknowledged, and lost. Reading the format also
  // fixes the moment that a reader sees.
  void check_unchanged(Connection& connection) const {
    if (connection.has_moved()) {
      throw Error(fmt::format("`{}` was moved or deleted while in use; start Ambit again",
                              model::printable(connection.file().native())));
    }
    if (connection.number("PRAGMA user_version") == options_.known.size()) return;
    checked_format(connection, options_.known);
    throw Error("the store went back to an older format while in use; start Ambit again");
  }

  Options options_;
  // It closes last, since only the last connection can tidy up.
  std::unique_ptr<Connection> writer_;
  std::mutex mutex_;
  std::condition_variable writer_free_;
  bool writing_ = false;
  std::vector<std::unique_ptr<Connection>> idle_;
};

}  // namespace

fs::path file_in(const fs::path& data) { return data / "ambit.db"; }

bool has_store(const fs::path& data) {
  return is_there(file_in(data)) || has_pending_log(file_in(data));
}

void require_store(const fs::path& data) {
  if (has_store(data)) return;
  throw Error(
      fmt::format("there is no store in `{}`\n  help: check the path, or make one with "
                  "`ambit import --data DIR FILE...`",
                  model::printable(data.native())));
}

void create(const fs::path& data, const Options& options) {
  if (has_store(data)) return;
  Staging staging(file_in(data));
  staging.create_file();
  {
    Connection connection(staging.file(), options.patience);
    connection.tidy_on_close();
    // Nobody sees the file until it is whole and synced.
    connection.run_script("PRAGMA synchronous = OFF");
    migrate(connection, options.known);
    connection.run_script("PRAGMA journal_mode = WAL");
  }
  // If another process was quicker, its store serves as well.
  staging.publish();
}

std::unique_ptr<Connection> connect(const fs::path& file, const Options& options) {
  // SQLite would play a journal back, and would delete the log of an empty file.
  if (is_there(file.native() + "-journal")) throw Damaged(file, "it has a rollback journal");
  if (std::error_code absent; fs::file_size(file, absent) == 0) throw Damaged(file, "it is empty");
  const bool had_log = has_pending_log(file);
  auto connection = std::make_unique<Connection>(file, options.patience);
  // Then tidying only removes the files that reading makes. Otherwise it waits for a commit.
  if (!had_log) connection->tidy_on_close();
  checked_format(*connection, options.known);
  connection->run_script(
      "PRAGMA synchronous = FULL; PRAGMA cache_size = -16384; "
      "PRAGMA journal_size_limit = 67108864");
  return connection;
}

std::unique_ptr<Store> open(const fs::path& data, const Options& options) {
  require_store(data);
  std::unique_ptr<Connection> connection = connect(file_in(data), options);
  if (checked_format(*connection, options.known) < options.known.size())
    migrate(*connection, options.known);
  if (Query mode(*connection, "PRAGMA journal_mode"); !mode.next() || mode.text(0) != "wal") {
    throw Error(fmt::format("`{}` is a backup, not a store\n  help: use `ambit restore`",
                            model::printable(connection->file().native())));
  }
  return std::make_unique<SqliteStore>(std::move(connection), options);
}

}  // namespace ambit::store::sqlite
