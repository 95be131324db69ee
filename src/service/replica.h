#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "service/node.h"
#include "store/store.h"

namespace ambit::service {

// A version, and the head of the log that it is the state of.
struct Standing {
  std::shared_ptr<const Version> version;
  store::Head head;
};

// The store's records in memory. Safe from any thread. Failures of the store pass through.
class Replica {
 public:
  // Loads them. The store must outlive it.
  Replica(store::Store& store, store::Progress progress);

  // These never wait for the store.
  std::shared_ptr<const Version> current() const;
  std::optional<std::string> fault() const;
  // Since just before the last reading of the log that got to its end.
  std::chrono::nanoseconds lag() const;
  std::uint64_t reloads() const { return reloads_; }

  // Each reads the log to its end. The second gives nothing if that takes loading everything.
  Standing catch_up();
  std::optional<Standing> catch_up_quickly(store::Writer& writer);

  // Commits, and only then publishes. `base` is the head that the writer started from.
  void commit(store::Writer& writer, const store::Head& base, const Standing& next);

 private:
  void advance(store::Reader& reader);
  bool advance_by_replay(store::Reader& reader);
  Standing load(store::Reader& reader, const store::Head& head) const;
  std::optional<Standing> replay(store::Reader& reader, const store::Head& head) const;
  void publish(const Standing& next);
  void note(std::optional<std::string> fault);

  store::Store& store_;
  store::Progress progress_;

  // Held from before a reader's first look, so that what it sees is never older than `standing_`.
  std::mutex advancing_;
  Standing standing_;
  std::atomic<std::chrono::nanoseconds> confirmed_;
  std::atomic<bool> loading_ = false;
  std::atomic<std::uint64_t> reloads_ = 0;

  // Held only to copy these.
  mutable std::mutex publishing_;
  std::shared_ptr<const Version> published_;
  std::optional<std::string> fault_;
};

}  // namespace ambit::service
