#include "service/node.h"

#include <algorithm>
#include <atomic>

#include "model/clock.h"
#include "service/history.h"
#include "service/lineage.h"
#include "service/log_pages.h"
#include "service/replica.h"
#include "service/revision.h"
#include "service/uses.h"
#include "service/write_path.h"
#include "store/horizon.h"
#include "store/location.h"
#include "store/log.h"
#include "store/routine.h"

namespace ambit::service {
namespace {

using std::chrono::milliseconds;

// After a failure, which may have cost a whole load. The pause doubles.
constexpr milliseconds kFirstRetry{50};
constexpr milliseconds kLongestRetry{1000};

constexpr std::chrono::seconds kSaveInterval{5};
constexpr std::size_t kSavedAtOnce = 1000;

std::unique_ptr<store::Store> open_store(const Node::Settings& settings) {
  const store::Location location{settings.data, settings.database};
  if (settings.create) location.create();
  return location.open();
}

// One from before the horizon cannot be told from another history's, and passes.
bool is_in_log(store::Reader& reader, std::string_view revision, std::uint64_t number) {
  if (const std::optional<store::Entry> entry = reader.entry(number))
    return revision_of(entry->link) == revision;
  if (number == 0) return revision_of({}) == revision;
  return number <= store::horizon_of(reader).last.entry;
}

}  // namespace

class Node::Core {
 public:
  explicit Core(const Settings& settings)
      : store(open_store(settings)),
        clock(settings.clock ? settings.clock : system_time),
        max_staleness(settings.max_staleness),
        replica(*store, settings.progress),
        writes(*store, replica, clock, settings.progress),
        history(settings.rewind_edits),
        uses(*store->read()),
        on_fault_(settings.on_fault) {
    if (!settings.follow) return;
    // The load may have taken longer than the node may lag.
    replica.catch_up();
    follower_.emplace(milliseconds(), [this] { return follow(); });
    saver_.emplace(kSaveInterval, [this] {
      writes.settle();
      save_uses(false);
      return kSaveInterval;
    });
  }
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  ~Core() {
    if (!saver_) return;
    saver_.reset();
    save_uses(true);
  }

  template <typename Work>
  auto or_unavailable(const Work& work) {
    try {
      return work();
    } catch (const store::Error& error) {
      ++store_errors;
      throw Unavailable(error.what());
    }
  }

  void write_aside(const std::function<void(store::Writer&)>& work) {
    or_unavailable([&] {
      const std::unique_ptr<store::Writer> writer = store->write_aside();
      work(*writer);
      writer->commit();
    });
  }

  void resolve(const Standing& present, const std::vector<Doubt>& doubts) {
    const Version& version = *present.version;
    std::unique_ptr<store::Reader> reader;
    const auto read = [&]() -> store::Reader& {
      return *(reader ? reader : reader = store->read());
    };
    for (const Doubt& doubt : doubts) {
      const TokenInfo* token = version.find_bearer(doubt.token);
      if (token == nullptr || token->has_expired(clock())) continue;
      if (uses.is_idle(*token, clock())) uses.learn(*token, read());
      const std::optional<std::uint64_t> number = entry_of(doubt.revision);
      if (number && *number < present.head.change.entry && !version.lineage->has(doubt.revision) &&
          store::contains(read(), present.head.last) && is_in_log(read(), doubt.revision, *number))
        version.lineage->add(doubt.revision);
    }
  }

  const std::unique_ptr<store::Store> store;
  const std::function<Time()> clock;
  const std::optional<milliseconds> max_staleness;
  std::atomic<std::uint64_t> store_errors = 0;
  Replica replica;
  WritePath writes;
  History history;
  Uses uses;

 private:
  // It only reads, so no lock of the store's can make the node stale.
  milliseconds follow() try {
    if (retry_ == milliseconds()) store->await_change();
    replica.catch_up();
    if (std::exchange(retry_, {}) != milliseconds() && on_fault_) on_fault_({});
    return {};
  } catch (const std::exception& error) {
    ++store_errors;
    if (retry_ == milliseconds() && on_fault_) on_fault_(error.what());
    return retry_ = std::clamp(2 * retry_, kFirstRetry, kLongestRetry);
  }

  // False if the store failed. A use that is lost only ends a session sooner on another node.
  bool save_uses(bool all) try {
    const std::vector<Uses::Unsaved> unsaved = uses.take_unsaved(clock(), all);
    for (std::span rest(unsaved); !rest.empty();) {
      const auto batch = rest.first(std::min(rest.size(), kSavedAtOnce));
      rest = rest.subspan(batch.size());
      write_aside([&](store::Writer& writer) {
        const std::shared_ptr<const Version> version = replica.current();
        for (const Uses::Unsaved& use : batch) {
          if (version->tokens->find(use.id)) use.save(writer);
        }
      });
    }
    return true;
  } catch (const std::exception&) {
    return false;
  }

  std::function<void(std::string_view)> on_fault_;
  // Zero while the log can be read.
  milliseconds retry_{};
  std::optional<store::Routine> follower_;
  std::optional<store::Routine> saver_;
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

void Node::note_use(Transaction& transaction, const TokenInfo& token) const {
  transaction.put(core_->uses.start(token, now()).row());
}

bool Node::is_live(const TokenInfo& token) const {
  const Time time = now();
  return !token.has_expired(time) && !core_->uses.is_idle(token, time);
}

bool Node::is_live(const TokenInfo& token, store::Reader& reader) const {
  if (!token.has_expired(now()) && !is_live(token)) core_->uses.learn(token, reader);
  return is_live(token);
}

std::optional<Time> Node::last_use(const TokenInfo& token, store::Reader& reader) const {
  return core_->uses.last(token, reader);
}

bool Node::is_revision(std::string_view text) { return entry_of(text).has_value(); }

bool Node::has_reached(const Version& version, std::string_view revision) {
  const std::optional<std::uint64_t> wanted = entry_of(revision);
  if (!wanted) return false;
  return version.revision == revision ||
         (entry_of(version.revision) > wanted && version.lineage->has(revision));
}

std::shared_ptr<const Version> Node::latest(const std::vector<Doubt>& doubts) {
  return core_->or_unavailable([&] {
    const Standing present = core_->replica.catch_up();
    core_->resolve(present, doubts);
    return present.version;
  });
}

std::optional<std::string> Node::fault() const { return core_->replica.fault(); }

bool Node::is_stale() const {
  return core_->max_staleness && core_->replica.lag() > *core_->max_staleness;
}

bool Node::is_ready() const { return core_->max_staleness ? !is_stale() : !fault(); }

Health Node::health() const {
  return {core_->replica.lag(), core_->store_errors, core_->replica.reloads()};
}

Outcome Node::change(model::Change change, const admin::Caller& caller,
                     const std::optional<Idempotency>& idempotency) {
  return core_->or_unavailable(
      [&] { return core_->writes.change(std::move(change), caller, idempotency); });
}

void Node::transact(const admin::Caller& caller, const std::function<void(Transaction&)>& work) {
  core_->or_unavailable([&] { core_->writes.transact(caller, work); });
}

void Node::read(const std::function<void(store::Reader&)>& work) {
  core_->or_unavailable([&] { work(*core_->store->read()); });
}

void Node::write_aside(const std::function<void(store::Writer&)>& work) {
  core_->write_aside(work);
}

store::Store& Node::store() { return *core_->store; }

LogPage Node::audit(const AuditQuery& query) {
  return core_->or_unavailable([&] { return read_audit(*core_->store->read(), query); });
}

LogPage Node::changes_after(std::string_view after, std::size_t limit) {
  return core_->or_unavailable([&] { return read_changes(*core_->store->read(), after, limit); });
}

Snapshot Node::as_of(Time time, std::string_view scope) {
  return core_->or_unavailable([&] {
    const Standing present = core_->replica.catch_up();
    return core_->history.as_of(*core_->store->read(), present, time, scope);
  });
}

}  // namespace ambit::service
