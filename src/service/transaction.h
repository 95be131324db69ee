#pragma once

#include <memory>
#include <string>
#include <vector>

#include "service/replica.h"
#include "service/tokens.h"

namespace ambit::service {

// Actors that are neither a principal nor the operator. No ref can pass for one.
inline constexpr std::string_view kAnonymous = "anonymous";
inline constexpr std::string_view kServer = "server";

// Something for the audit log that changes no fact, and so keeps the revision.
struct Event {
  std::string name{};
  // Empty for the operator.
  std::string actor{};
  // Refs. The event is in the logs of the scopes at and above these, up to the first sealed one.
  std::vector<std::string> about{};
  // It holds no secret.
  std::string detail{};
  // The code of its failure, if it failed.
  std::string refusal{};
  bool admin_area = false;

  // Sessions that begin and end with it.
  std::vector<Token> opened{};
  std::vector<std::string> closed{};
};

// All the writes of one commit, each of which sees those before it. Only WritePath makes one.
class Transaction {
 public:
  // Each stays valid to the end, but is out of date after the next `change` or `record`.
  const Version& version() const { return *standing_.version; }
  const engine::State& state() const { return version().snapshot.state(); }

  Time now() const { return now_; }
  store::Reader& reader() { return *writer_; }

  // Throws admin::Refusal. The edits of tokens still have their hashes.
  Outcome change(model::Change change, const admin::Caller& caller);
  void record(const Event& event);

  void put(const store::AccountRow& row) { writer().put_row(row); }
  void remove(std::string_view kind, std::string_view key) { writer().remove_row(kind, key); }
  void remove_expired_rows() { writer().remove_expired_rows(now_); }

 private:
  friend class WritePath;

  Transaction(std::unique_ptr<store::Writer> locked, Standing present, Time now,
              const store::Progress& progress);

  store::Writer& writer() { return *writer_; }
  void advance(Version version, const store::Head& head);
  void follow_in_rows(const Outcome& outcome);

  std::unique_ptr<store::Writer> writer_;
  Standing standing_;
  Time now_;
  const store::Progress& progress_;
  std::vector<std::shared_ptr<const Version>> earlier_;
};

}  // namespace ambit::service
