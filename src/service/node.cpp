#include "service/node.h"

#include <condition_variable>
#include <mutex>
#include <thread>

#include "service/history.h"
#include "service/log_pages.h"
#include "service/replica.h"
#include "service/revision.h"
#include "service/write_path.h"
#include "store/sqlite/sqlite.h"

namespace ambit::service {
namespace {

constexpr std::chrono::milliseconds kPollInterval{25};
// After a failure, which may have cost a whole load.
constexpr std::chrono::milliseconds kRetryInterval{1000};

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
        replica(*store, settings.progress),
        writes(*store, replica, settings.clock ? settings.clock : system_time, settings.progress),
        history(settings.rewind_edits) {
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
  Replica replica;
  WritePath writes;
  History history;

 private:
  void follow() {
    for (auto pause = kPollInterval; !stops_within(pause);) {
      try {
        replica.catch_up();
        writes.settle();
        pause = kPollInterval;
      } catch (const std::exception&) {
        // The replica keeps the cause.
        pause = kRetryInterval;
      }
    }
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
