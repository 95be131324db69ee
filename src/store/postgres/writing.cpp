#include "store/postgres/writing.h"

#include <fmt/format.h>

#include <array>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "store/columns.h"
#include "store/postgres/reading.h"

namespace ambit::store::postgres {
namespace {

// Each statement then ends well within the timeout.
constexpr std::size_t kGatheredRows = 8192;
constexpr std::size_t kGatheredBytes = std::size_t{8} << 20;
constexpr std::uint64_t kRowsRemovedAtOnce = 20'000;

// The statements that take many rows. No key is in two of them, so their order does not matter.
enum Bulk : std::uint8_t {
  kAddEntries,
  kAddLines,
  kAddToIndex,
  kAddRecords,
  kUpdateRecords,
  kRemoveRecords,
  kPutReceipts,
  kPutRows,
  kRemoveRows,
  kBulkCount,
};

// `{}` stands for the rows.
constexpr std::array<std::string_view, kBulkCount> kBulkSql{
    "INSERT INTO ambit.entries SELECT * FROM {} g",
    "INSERT INTO ambit.lines SELECT * FROM {} g",
    "INSERT INTO ambit.scope_lines SELECT * FROM {} g",
    "INSERT INTO ambit.records SELECT * FROM {} g",
    "UPDATE ambit.records r SET json = g.json FROM {} g (kind, key, json) "
    "WHERE r.kind = g.kind AND ambit.slot(r.key) = ambit.slot(g.key)",
    "DELETE FROM ambit.records r USING {} g (kind, key) "
    "WHERE r.kind = g.kind AND ambit.slot(r.key) = ambit.slot(g.key)",
    "INSERT INTO ambit.receipts SELECT * FROM {} g "
    "ON CONFLICT (caller, key) DO UPDATE SET fingerprint = excluded.fingerprint, "
    "entry = excluded.entry, edited = excluded.edited, time = excluded.time, "
    "roles = excluded.roles, tokens = excluded.tokens",
    "INSERT INTO ambit.account_rows SELECT * FROM {} g "
    "ON CONFLICT (kind, ambit.slot(key)) DO UPDATE SET owner = excluded.owner, "
    "json = excluded.json, expires = excluded.expires, provisional = excluded.provisional",
    "DELETE FROM ambit.account_rows r USING {} g (kind, key) "
    "WHERE r.kind = g.kind AND ambit.slot(r.key) = ambit.slot(g.key)",
};

void queue_batch(Connection& connection, std::string_view sql, Batch& batch) {
  if (batch.rows() == 0) return;
  std::string whole = fmt::format(fmt::runtime(sql), batch.source());
  connection.queue(std::move(whole), batch.take());
}

// Of a receipt or an account's row. Two that get one name only cost a statement more.
std::string pair_name(std::string_view first, std::string_view second) {
  return std::string(first).append(second);
}

class Writing final : public Reading<Writer> {
 public:
  Writing(Lease lease, const Head& head, std::uint64_t sender)
      : Reading(std::move(lease), head), sender_(sender) {}

  std::optional<Record> record(model::RecordKind kind, std::string_view key) override {
    const auto found = expected_.find(record_name(kind, key));
    return found != expected_.end() ? found->second : Reading::record(kind, key);
  }

  void expect(std::span<const model::Edit> edits) override {
    expected_.clear();
    Batch keys;
    for (const model::Edit& edit : edits) {
      if (!edit.before.empty()) keys.add(code(edit.kind), edit.key);
    }
    if (keys.rows() < 2) return;
    queue_batch(db(),
                "SELECT r.* FROM {} g (kind, key) JOIN ambit.records r "
                "ON r.kind = g.kind AND ambit.slot(r.key) = ambit.slot(g.key)",
                keys);
    expected_rows_ = db().run_queued();
    for (int i = 0; i < expected_rows_.size(); ++i) {
      const Record record = record_in(expected_rows_[i]);
      expected_.emplace(record_name(record.kind, record.key), record);
    }
  }

  void set_head(const Head& head) override {
    known_head = head;
    head_moved_ = true;
  }

  void add_entry(const Entry& entry) override {
    entries_ahead.forget();
    gather(kAddEntries, entry.link.entry, entry.link.hash, entry.lines.first, entry.lines.last,
           entry.time, entry.actor, code(entry.admin_area), entry.refusal, entry.attempt,
           entry.event);
  }

  void add_line(const Line& line) override {
    lines_ahead.forget();
    gather(kAddLines, line.number, code(line.kind), line.key, line.before, line.after, line.scopes,
           code(line.implied));
  }

  void add_to_index(std::string_view scope, std::uint64_t entry, Span lines) override {
    gather(kAddToIndex, scope, entry, lines.first, lines.last);
  }

  void add_record(const Record& record) override {
    claim(record_name(record.kind, record.key));
    gather(kAddRecords, code(record.kind), record.key, record.json, record.born);
  }

  void update_record(model::RecordKind kind, std::string_view key, std::string_view json) override {
    claim(record_name(kind, key));
    gather(kUpdateRecords, code(kind), key, json);
  }

  void remove_record(model::RecordKind kind, std::string_view key) override {
    claim(record_name(kind, key));
    gather(kRemoveRecords, code(kind), key);
  }

  void add_receipt(const Receipt& receipt, Time expired) override {
    if (expired > Time()) {
      db().queue(
          "DELETE FROM ambit.receipts WHERE ctid = ANY (ARRAY("
          "SELECT ctid FROM ambit.receipts WHERE time < $1 ORDER BY time LIMIT 4))",
          {Parameter(expired)});
    }
    claim(pair_name(receipt.caller, receipt.key));
    gather(kPutReceipts, receipt.caller, receipt.key, receipt.fingerprint, receipt.entry,
           code(receipt.edited), receipt.time, receipt.roles, receipt.tokens);
  }

  void put_row(const AccountRow& row) override {
    if (owners_gone_.contains(row.owner)) db();
    claim(pair_name(row.kind, row.key));
    gather(kPutRows, row.kind, row.key, row.owner, row.json, code(row.expires),
           code(row.provisional));
  }

  void remove_row(std::string_view kind, std::string_view key) override {
    claim(pair_name(kind, key));
    gather(kRemoveRows, kind, key);
  }

  void remove_rows_of(std::string_view owner) override {
    owners_gone_.emplace(owner);
    if (owners_gone_.size() >= kGatheredRows) db().run_queued();
  }

  // Those that are locked are being renewed by a transaction aside.
  void remove_expired_rows(Time now) override {
    while (db().run("DELETE FROM ambit.account_rows WHERE ctid = ANY (ARRAY("
                    "SELECT ctid FROM ambit.account_rows WHERE expires <= $1 LIMIT $2 "
                    "FOR UPDATE SKIP LOCKED)) RETURNING 0",
                    now, kRowsRemovedAtOnce)
               .size() > 0) {
    }
  }

  bool remove_log_through(std::uint64_t entry, std::uint64_t line) override {
    entries_ahead.forget();
    lines_ahead.forget();
    return db().run(R"(WITH
  e AS (DELETE FROM ambit.entries WHERE number = ANY (ARRAY(
    SELECT number FROM ambit.entries WHERE number <= $1 ORDER BY number LIMIT $3)) RETURNING 0),
  l AS (DELETE FROM ambit.lines WHERE number = ANY (ARRAY(
    SELECT number FROM ambit.lines WHERE number <= $2 ORDER BY number LIMIT $3)) RETURNING 0),
  s AS (DELETE FROM ambit.scope_lines WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM ambit.scope_lines WHERE first_line <= $2 LIMIT $3)) RETURNING 0)
SELECT EXISTS (TABLE e) OR EXISTS (TABLE l) OR EXISTS (TABLE s))",
                    entry, line, kRowsRemovedAtOnce)[0]
               .number(0) != 0;
  }

  // TRUNCATE would show empty tables to those who are reading.
  void clear() override {
    entries_ahead.forget();
    lines_ahead.forget();
    expected_.clear();
    for (const char* statement : {"DELETE FROM ambit.records", "DELETE FROM ambit.entries",
                                  "DELETE FROM ambit.lines", "DELETE FROM ambit.scope_lines",
                                  "DELETE FROM ambit.receipts", "DELETE FROM ambit.account_rows"})
      db().run_long(statement);
    set_head({});
  }

  void commit() override {
    if (head_moved_) {
      const Head& head = known_head;
      db().queue(
          "UPDATE ambit.head SET entry = $1, hash = $2, change_entry = $3, change_hash = $4, "
          "last_line = $5, time = $6, indexed_entry = $7, checksum = $8 WHERE id = 1 "
          "RETURNING pg_notify('ambit', $9::text)",
          parameters(head.last.entry, head.last.hash, head.change.entry, head.change.hash,
                     head.last_line, head.time, head.indexed, head.checksum, sender_));
    }
    try {
      db().commit();
    } catch (const Error& error) {
      throw Unanswered(error.what());
    }
  }

 protected:
  Connection& db() override {
    Connection& connection = Reading::db();
    for (std::size_t i = 0; i < kBulkCount; ++i) queue_batch(connection, kBulkSql[i], batches_[i]);
    if (!owners_gone_.empty()) {
      Batch owners;
      for (const std::string& owner : std::exchange(owners_gone_, {})) owners.add(owner);
      queue_batch(connection,
                  "DELETE FROM ambit.account_rows r USING {} g (owner) WHERE r.owner = g.owner",
                  owners);
    }
    claimed_.clear();
    return connection;
  }

 private:
  // A second write to one key must follow the first.
  void claim(std::string name) {
    expected_.erase(name);
    if (claimed_.contains(name)) db();
    claimed_.insert(std::move(name));
  }

  template <typename... Values>
  void gather(Bulk statement, const Values&... values) {
    Batch& batch = batches_[statement];
    batch.add(values...);
    if (batch.rows() >= kGatheredRows || batch.bytes() >= kGatheredBytes) db().run_queued();
  }

  std::uint64_t sender_;
  bool head_moved_ = false;
  std::array<Batch, kBulkCount> batches_;
  std::unordered_set<std::string> claimed_;
  // Their rows go after the batches are written.
  std::set<std::string> owners_gone_;
  Rows expected_rows_;
  std::unordered_map<std::string, Record> expected_;
};

}  // namespace

std::unique_ptr<Writer> make_writer(Lease lease, const Head& head, std::uint64_t sender) {
  return std::make_unique<Writing>(std::move(lease), head, sender);
}

}  // namespace ambit::store::postgres
