// The rows that a database keeps for Ambit. What they mean to each other is in log.h, so that it
// is the same in every database. docs/store.md has the format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/time.h"
#include "model/edit.h"
#include "store/sha256.h"

namespace ambit::store {

// Any function of a store may throw it.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The database did not say how a commit ended, and may have made it.
class Unanswered : public Error {
 public:
  using Error::Error;
};

// Hears how far long work is. `total` is 0 where it is not known. It may be empty.
using Progress = std::function<void(std::string_view stage, std::size_t done, std::size_t total)>;

// A place in the log, and the hash of all up to there. The default is the empty log.
struct Link {
  std::uint64_t entry = 0;
  Hash hash{};

  bool operator==(const Link&) const = default;
};

// The one row that every write locks and advances.
struct Head {
  Link last{};
  // The last entry that is a change.
  Link change{};
  std::uint64_t last_line = 0;
  Time time{};
  // The index of scopes covers the entries up to this one.
  std::uint64_t indexed = 0;
  // The sum of `checksum_of` over the records.
  std::uint64_t checksum = 0;

  bool operator==(const Head&) const = default;
};

// Numbers of lines. Both ends count.
struct Span {
  std::uint64_t first = 0;
  std::uint64_t last = 0;

  bool operator==(const Span&) const = default;
};

// A change, a refused attempt or an event. Entries are numbered from 1 without gaps, and so are
// lines.
struct Entry {
  bool is_change() const { return refusal.empty() && event.empty(); }

  Link link{};
  Span lines{};
  Time time{};
  // Empty for the operator.
  std::string actor{};
  bool admin_area = false;
  // These are empty for a change. An event has a `refusal` if it failed, and its `attempt` says
  // what happened.
  std::string refusal{};
  std::string attempt{};
  std::string event{};
};

// One edit of an entry. Any entry but a change starts with a line that has no kind, and holds its
// scopes and, as the key, the refs that it is about.
struct Line {
  std::uint64_t number = 0;
  std::optional<model::RecordKind> kind{};
  std::string_view key{};
  std::string_view before{};
  std::string_view after{};
  // With tabs between them.
  std::string_view scopes{};
  bool implied = false;
};

struct Record {
  model::RecordKind kind = model::RecordKind::kEntity;
  std::string_view key{};
  std::string_view json{};
  // The entry that created it.
  std::uint64_t born = 0;
};

// What a retry under an idempotency key is answered from.
struct Receipt {
  std::string caller{};
  std::string key{};
  std::string fingerprint{};
  // The change's own if it edited anything, and otherwise the last change before it.
  std::uint64_t entry = 0;
  bool edited = false;
  Time time{};
  // What the change generated, each with tabs between: keys of roles, and ids of tokens.
  std::string roles{};
  std::string tokens{};
};

// What accounts keep beside the log. It has no history, and is in no export.
struct AccountRow {
  std::string kind{};
  std::string key{};
  // The ref of the entity with which it is deleted, if any.
  std::string owner{};
  std::string json{};
  // From then on it may be forgotten.
  std::optional<Time> expires{};
  // It is dropped if its owner is suspended.
  bool provisional = false;
};

// A transaction: it sees the store at one moment, and holds up no writer. For one thread at a time.
// What a visitor is given lasts only for that call.
class Reader {
 public:
  virtual ~Reader() = default;

  virtual Head head() = 0;
  virtual std::optional<Entry> entry(std::uint64_t number) = 0;
  // In order, until `visit` returns false.
  virtual void lines(Span span, const std::function<bool(const Line&)>& visit) = 0;
  // The highest numbers that are stored, whatever the head says.
  virtual std::uint64_t highest_entry() = 0;
  virtual std::uint64_t highest_line() = 0;

  // By kind, and then by the bytes of the key.
  virtual void records(const std::function<void(const Record&)>& visit) = 0;
  // Up to `limit` of those after that one, in an order of the store's own that never changes. The
  // first page is after the type with an empty key.
  virtual void records_after(model::RecordKind kind, std::string_view key, std::uint64_t limit,
                             const std::function<void(const Record&)>& visit) = 0;
  // It lasts until the next call.
  virtual std::optional<Record> record(model::RecordKind kind, std::string_view key) = 0;

  // By the index: the last entry up to `at_most` with a line of the scope, or 0,
  virtual std::uint64_t last_entry_of(std::string_view scope, std::uint64_t at_most) = 0;
  // and those lines of one entry, in order.
  virtual std::vector<Span> lines_of(std::string_view scope, std::uint64_t entry) = 0;

  virtual std::optional<Receipt> receipt(std::string_view caller, std::string_view key) = 0;
  virtual void receipts(const std::function<void(const Receipt&)>& visit) = 0;

  virtual std::optional<AccountRow> row(std::string_view kind, std::string_view key) = 0;
  // Each is in the order of the keys' bytes.
  virtual std::vector<AccountRow> rows(std::string_view kind) = 0;
  virtual std::vector<AccountRow> rows_of(std::string_view kind, std::string_view owner) = 0;
  // Each is of every kind, and in no order.
  virtual std::vector<AccountRow> provisional_rows() = 0;
  virtual void all_rows(const std::function<void(const AccountRow&)>& visit) = 0;

  // What the database's own check of its structures finds. It reads everything.
  virtual std::vector<std::string> damage() = 0;
};

// A transaction that holds the head's lock, and reads its own writes. Without `commit`, none last.
class Writer : public Reader {
 public:
  virtual void set_head(const Head& head) = 0;
  virtual void add_entry(const Entry& entry) = 0;
  virtual void add_line(const Line& line) = 0;
  virtual void add_to_index(std::string_view scope, std::uint64_t entry, Span lines) = 0;

  // Says that the records which these edits replace are about to be read.
  virtual void expect(std::span<const model::Edit> /*edits*/) {}
  // It must be new. If not, the Error may come as late as the commit.
  virtual void add_record(const Record& record) = 0;
  virtual void update_record(model::RecordKind kind, std::string_view key,
                             std::string_view json) = 0;
  virtual void remove_record(model::RecordKind kind, std::string_view key) = 0;

  // Replaces one with the same caller and key, and forgets a few from before `expired`.
  virtual void add_receipt(const Receipt& receipt, Time expired) = 0;

  // Replaces one with the same kind and key.
  virtual void put_row(const AccountRow& row) = 0;
  virtual void remove_row(std::string_view kind, std::string_view key) = 0;
  virtual void remove_rows_of(std::string_view owner) = 0;
  virtual void remove_expired_rows(Time now) = 0;

  // Removes a bounded part of the log and its index, up to that entry and its last line. False if
  // nothing was left.
  virtual bool remove_log_through(std::uint64_t entry, std::uint64_t line) = 0;
  // Makes the store empty.
  virtual void clear() = 0;

  // Durable when it returns. If it throws, the outcome is unknown until Store::settle succeeds.
  virtual void commit() = 0;
};

// Safe from any thread, and beside other processes. It must outlive its transactions.
class Store {
 public:
  virtual ~Store() = default;

  virtual std::unique_ptr<Reader> read() = 0;
  // Waits for the writer before it, for a limited time.
  virtual std::unique_ptr<Writer> write() = 0;
  // Only for account rows that no change reads. Such writers take turns, but need not hold up
  // changes.
  virtual std::unique_ptr<Writer> write_aside() { return write(); }
  // Once it returns, a commit that failed is either there to be read, or will never be.
  virtual void settle() = 0;
  // Returns when it is time to look at the head again, which is within a tenth of a second unless
  // it must connect. For one thread only.
  virtual void await_change() = 0;
};

}  // namespace ambit::store
