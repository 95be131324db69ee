#include "service/node.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "service/history.h"
#include "service/log_pages.h"
#include "service/replica.h"
#include "service/revision.h"
#include "service/uses.h"
#include "service/write_path.h"
#include "store/sqlite/sqlite.h"

namespace ambit::service {
namespace {

constexpr std::chrono::milliseconds kPollInterval{25};
// After a failure, which may have cost a whole load.
constexpr std::chrono::milliseconds kRetryInterval{1000};

constexpr std::chrono::seconds kSaveInterval{5};
constexpr std::size_t kSavedAtOnce = 1000;

Time system_time() {
  return std::chrono::time_point_cast<Time::duration>(std::chrono::system_clock::now());
}

std::unique_ptr<store::Store> open_store(const Node::Settings& settings) {
  if (settings.create) store::sqlite::create(settings.data);
  return store::sqlite::open(settings.data);
}

template <typename Work>
auto or_unavailable(const Work& work) {
  try {
    return work();
  } catch (const store::Error& error) {
    throw Unavailable(error.what());
  }
}

}  // namespace

class Node::Core {
 public:
  explicit Core(const Settings& settings)
      : store(open_store(settings)),
        clock(settings.clock ? settings.clock : system_time),
        replica(*store, settings.progress),
        writes(*store, replica, clock, settings.progress),
        history(settings.rewind_edits),
        uses(*store->read()) {
    if (settings.follow) follower_ = std::thread([this] { follow(); });
  }
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  ~Core() {
    {
      const std::scoped_lock lock(mutex_);
      stopping_ = true;
    }
    stop_.notify_one();
    if (follower_.joinable()) follower_.join();
  }

  const std::unique_ptr<store::Store> store;
  const std::function<Time()> clock;
  Replica replica;
  WritePath writes;
  History history;
  Uses uses;

 private:
  void follow() {
    auto next_save = std::chrono::steady_clock::now() + kSaveInterval;
    for (auto pause = kPollInterval; !stops_within(pause);) {
      try {
        replica.catch_up();
        writes.settle();
        pause = kPollInterval;
      } catch (const std::exception&) {
        // The replica keeps the cause.
        pause = kRetryInterval;
      }
      if (std::chrono::steady_clock::now() < next_save) continue;
      save_uses(false);
      next_save = std::chrono::steady_clock::now() + kSaveInterval;
    }
    save_uses(true);
  }

  // False if the store failed. A use that is lost only ends a session sooner after a restart.
  bool save_uses(bool all) try {
    const std::vector<store::AccountRow> rows = uses.take_unsaved(clock(), all);
    for (std::span rest(rows); !rest.empty();) {
      const auto batch = rest.first(std::min(rest.size(), kSavedAtOnce));
      rest = rest.subspan(batch.size());
      writes.transact({}, [&](Transaction& transaction) {
        for (const store::AccountRow& row : batch) {
          if (transaction.version().tokens->find(row.key)) transaction.put(row);
        }
      });
    }
    return true;
  } catch (const std::exception&) {
    return false;
  }

  bool stops_within(std::chrono::milliseconds pause) {
    std::unique_lock lock(mutex_);
    return stop_.wait_for(lock, pause, [this] { return stopping_; });
  }

  std::mutex mutex_;
  std::condition_variable stop_;
  bool stopping_ = false;
  std::thread follower_;
};

Node::Node(const Settings& settings) : core_(std::make_unique<Core>(settings)) {}

Node::~Node() = default;

std::shared_ptr<const Version> Node::current() const { return core_->replica.current(); }

Time Node::now() const { return core_->clock(); }

const TokenInfo* Node::authenticate(const Version& version, std::string_view token) const {
  const TokenInfo* found = version.find_bearer(token);
  const Time time = now();
  return found && !found->has_expired(time) && core_->uses.note(*found, time) ? found : nullptr;
}

void Node::note_use(const TokenInfo& token) const { core_->uses.start(token, now()); }

bool Node::is_live(const TokenInfo& token) const {
  const Time time = now();
  return !token.has_expired(time) && !core_->uses.is_idle(token, time);
}

std::optional<Time> Node::last_use(const TokenInfo& token, store::Reader& reader) const {
  return core_->uses.last(token, reader);
}

bool Node::is_revision(std::string_view text) { return entry_of(text).has_value(); }

bool Node::has_reached(const Version& version, std::string_view revision) {
  const std::optional<std::uint64_t> wanted = entry_of(revision);
  return wanted && (version.revision == revision || entry_of(version.revision) > wanted);
}

std::shared_ptr<const Version> Node::latest() {
  return or_unavailable([&] { return core_->replica.catch_up().version; });
}

std::optional<std::string> Node::fault() const { return core_->replica.fault(); }

Outcome Node::change(model::Change change, const admin::Caller& caller,
                     const std::optional<Idempotency>& idempotency) {
  return or_unavailable(
      [&] { return core_->writes.change(std::move(change), caller, idempotency); });
}

void Node::transact(const admin::Caller& caller, const std::function<void(Transaction&)>& work) {
  or_unavailable([&] { core_->writes.transact(caller, work); });
}

void Node::read(const std::function<void(store::Reader&)>& work) {
  or_unavailable([&] { work(*core_->store->read()); });
}

LogPage Node::audit(const AuditQuery& query) {
  return or_unavailable([&] { return read_audit(*core_->store->read(), query); });
}

LogPage Node::changes_after(std::string_view after, std::size_t limit) {
  return or_unavailable([&] { return read_changes(*core_->store->read(), after, limit); });
}

Snapshot Node::as_of(Time time, std::string_view scope) {
  return or_unavailable([&] {
    const Standing present = core_->replica.catch_up();
    return core_->history.as_of(*core_->store->read(), present, time, scope);
  });
}

}  // namespace ambit::service
