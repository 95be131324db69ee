#include "store/sqlite/transaction.h"

#include <algorithm>

#include "store/columns.h"

namespace ambit::store::sqlite {
namespace {

using model::RecordKind;

// The index of scopes is ordered by block first, so that it grows at its end and not in a page of
// each scope.
constexpr std::uint64_t kBlockEntries = 1024;

constexpr std::uint64_t kRemovedAtOnce = 20'000;

// For a query of all the table's columns.
std::vector<AccountRow> account_rows(Query&& query) {
  std::vector<AccountRow> rows;
  while (query.next()) rows.push_back(account_row_of(query));
  return rows;
}

class Transaction final : public Writer {
 public:
  explicit Transaction(Lease lease) : lease_(std::move(lease)), db_(*lease_) {}

  Head head() override {
    Query row(db_,
              "SELECT entry, hash, change_entry, change_hash, last_line, time, indexed_entry, "
              "checksum FROM head");
    if (!row.next()) throw Damaged(db_.file(), "the head is missing");
    return head_of(row);
  }

  std::optional<Entry> entry(std::uint64_t number) override {
    Query row(db_, "SELECT * FROM entries WHERE number = ?", number);
    return row.next() ? std::optional(entry_of(row)) : std::nullopt;
  }

  void lines(Span span, const std::function<bool(const Line&)>& visit) override {
    Query row(db_, "SELECT * FROM lines WHERE number BETWEEN ? AND ? ORDER BY number",
              at_most_signed(span.first), at_most_signed(span.last));
    const auto kind = [this](std::uint64_t number) { return known_kind(number); };
    while (row.next() && visit(line_of(row, kind))) {
    }
  }

  std::uint64_t highest_entry() override { return db_.number("SELECT max(number) FROM entries"); }
  std::uint64_t highest_line() override { return db_.number("SELECT max(number) FROM lines"); }

  void records(const std::function<void(const Record&)>& visit) override {
    Query row(db_, "SELECT kind, key, json, born FROM records ORDER BY kind, key");
    visit_records(row, visit);
  }

  void records_after(RecordKind kind, std::string_view key, std::uint64_t limit,
                     const std::function<void(const Record&)>& visit) override {
    Query row(db_,
              "SELECT kind, key, json, born FROM records WHERE (kind, key) > (?, ?) "
              "ORDER BY kind, key LIMIT ?",
              code(kind), key, at_most_signed(limit));
    visit_records(row, visit);
  }

  std::optional<Record> record(RecordKind kind, std::string_view key) override {
    Query row(db_, "SELECT json, born FROM records WHERE kind = ? AND key = ?", code(kind), key);
    if (!row.next()) return std::nullopt;
    found_key_ = key;
    found_json_ = row.text(0);
    return Record{kind, found_key_, found_json_, row.number(1)};
  }

  std::uint64_t last_entry_of(std::string_view scope, std::uint64_t at_most) override {
    for (std::uint64_t block = std::min(at_most, highest_entry()) / kBlockEntries + 1;
         block-- > 0;) {
      const std::uint64_t found = db_.number(
          "SELECT entry FROM scope_lines WHERE block = ? AND scope = ? AND entry <= ? "
          "ORDER BY entry DESC LIMIT 1",
          block, scope, at_most_signed(at_most));
      if (found != 0) return found;
    }
    return 0;
  }

  std::vector<Span> lines_of(std::string_view scope, std::uint64_t entry) override {
    Query row(
        db_,
        "SELECT first_line, last_line FROM scope_lines WHERE block = ? AND scope = ? AND entry = ? "
        "ORDER BY first_line",
        entry / kBlockEntries, scope, entry);
    std::vector<Span> spans;
    while (row.next()) spans.push_back({row.number(0), row.number(1)});
    return spans;
  }

  std::optional<Receipt> receipt(std::string_view caller, std::string_view key) override {
    Query row(db_,
              "SELECT caller, key, fingerprint, entry, edited, time, roles, tokens FROM receipts "
              "WHERE caller = ? AND key = ?",
              caller, key);
    return row.next() ? std::optional(receipt_of(row)) : std::nullopt;
  }

  void receipts(const std::function<void(const Receipt&)>& visit) override {
    Query row(db_,
              "SELECT caller, key, fingerprint, entry, edited, time, roles, tokens FROM receipts");
    while (row.next()) visit(receipt_of(row));
  }

  std::optional<AccountRow> row(std::string_view kind, std::string_view key) override {
    std::vector<AccountRow> found = account_rows(
        Query(db_, "SELECT * FROM account_rows WHERE kind = ? AND key = ?", kind, key));
    return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
  }

  std::vector<AccountRow> rows(std::string_view kind) override {
    return account_rows(Query(db_, "SELECT * FROM account_rows WHERE kind = ? ORDER BY key", kind));
  }

  std::vector<AccountRow> rows_of(std::string_view kind, std::string_view owner) override {
    return account_rows(Query(
        db_, "SELECT * FROM account_rows WHERE owner = ? AND kind = ? ORDER BY key", owner, kind));
  }

  std::vector<AccountRow> provisional_rows() override {
    return account_rows(Query(db_, "SELECT * FROM account_rows WHERE provisional = 1"));
  }

  void all_rows(const std::function<void(const AccountRow&)>& visit) override {
    Query row(db_, "SELECT * FROM account_rows");
    while (row.next()) visit(account_row_of(row));
  }

  std::vector<std::string> damage() override {
    Query row(db_, "PRAGMA integrity_check(10)");
    std::vector<std::string> found;
    while (row.next()) {
      if (row.text(0) != "ok") found.emplace_back(row.text(0));
    }
    return found;
  }

  void set_head(const Head& head) override {
    db_.run(
        "UPDATE head SET entry = ?, hash = ?, change_entry = ?, change_hash = ?, last_line = ?, "
        "time = ?, indexed_entry = ?, checksum = ? WHERE id = 1",
        head.last.entry, head.last.hash, head.change.entry, head.change.hash, head.last_line,
        head.time, head.indexed, head.checksum);
  }

  void add_entry(const Entry& entry) override {
    db_.run("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", entry.link.entry,
            entry.link.hash, entry.lines.first, entry.lines.last, entry.time, entry.actor,
            code(entry.admin_area), entry.refusal, entry.attempt, entry.event);
  }

  void add_line(const Line& line) override {
    db_.run("INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?, ?)", line.number, code(line.kind),
            line.key, line.before, line.after, line.scopes, code(line.implied));
  }

  void add_to_index(std::string_view scope, std::uint64_t entry, Span lines) override {
    db_.run("INSERT INTO scope_lines VALUES (?, ?, ?, ?, ?)", entry / kBlockEntries, scope, entry,
            lines.first, lines.last);
  }

  void add_record(const Record& record) override {
    db_.run("INSERT INTO records VALUES (?, ?, ?, ?)", code(record.kind), record.key, record.json,
            record.born);
  }

  void update_record(RecordKind kind, std::string_view key, std::string_view json) override {
    db_.run("UPDATE records SET json = ? WHERE kind = ? AND key = ?", json, code(kind), key);
  }

  void remove_record(RecordKind kind, std::string_view key) override {
    db_.run("DELETE FROM records WHERE kind = ? AND key = ?", code(kind), key);
  }

  void add_receipt(const Receipt& receipt, Time expired) override {
    db_.run(
        "DELETE FROM receipts WHERE time < ? AND id IN (SELECT id FROM receipts ORDER BY id LIMIT "
        "4)",
        expired);
    db_.run("INSERT OR REPLACE INTO receipts VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", receipt.caller,
            receipt.key, receipt.fingerprint, receipt.entry, code(receipt.edited), receipt.time,
            receipt.roles, receipt.tokens);
  }

  void put_row(const AccountRow& row) override {
    db_.run("INSERT OR REPLACE INTO account_rows VALUES (?, ?, ?, ?, ?, ?)", row.kind, row.key,
            row.owner, row.json, code(row.expires), code(row.provisional));
  }

  void remove_row(std::string_view kind, std::string_view key) override {
    db_.run("DELETE FROM account_rows WHERE kind = ? AND key = ?", kind, key);
  }

  void remove_rows_of(std::string_view owner) override {
    db_.run("DELETE FROM account_rows WHERE owner = ?", owner);
  }

  void remove_expired_rows(Time now) override {
    db_.run("DELETE FROM account_rows WHERE expires <= ?", now);
  }

  bool remove_log_through(std::uint64_t entry, std::uint64_t line) override {
    const std::uint64_t before = db_.number("SELECT total_changes()");
    db_.run(
        "DELETE FROM entries WHERE number IN (SELECT number FROM entries WHERE number <= ? LIMIT "
        "?)",
        entry, kRemovedAtOnce);
    db_.run(
        "DELETE FROM lines WHERE number IN (SELECT number FROM lines WHERE number <= ? LIMIT ?)",
        line, kRemovedAtOnce);
    db_.run(
        "DELETE FROM scope_lines WHERE (block, scope, entry, first_line) IN (SELECT block, scope, "
        "entry, first_line FROM scope_lines WHERE block <= ? AND entry <= ? LIMIT ?)",
        entry / kBlockEntries, entry, kRemovedAtOnce);
    return db_.number("SELECT total_changes()") != before;
  }

  void clear() override {
    db_.run_script(
        "DELETE FROM records; DELETE FROM entries; DELETE FROM lines; DELETE FROM scope_lines; "
        "DELETE FROM receipts; DELETE FROM account_rows");
    set_head({});
  }

  void commit() override {
    db_.run("COMMIT");
    db_.tidy_on_close();
  }

 private:
  void visit_records(Query& row, const std::function<void(const Record&)>& visit) {
    while (row.next()) visit({known_kind(row.number(0)), row.text(1), row.text(2), row.number(3)});
  }

  RecordKind known_kind(std::uint64_t number) const {
    if (const std::optional<RecordKind> kind = kind_of(number)) return *kind;
    throw Damaged(db_.file(), "a record has no known kind");
  }

  Lease lease_;
  Connection& db_;
  std::string found_key_;
  std::string found_json_;
};

}  // namespace

std::unique_ptr<Writer> make_transaction(Lease connection) {
  return std::make_unique<Transaction>(std::move(connection));
}

}  // namespace ambit::store::sqlite
