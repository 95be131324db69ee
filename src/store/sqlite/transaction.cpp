#include "store/sqlite/transaction.h"

#include <algorithm>

namespace ambit::store::sqlite {
namespace {

using model::RecordKind;

// The index of scopes is ordered by block first, so that it grows at its end and not in a page of
// each scope.
constexpr std::uint64_t kBlockEntries = 1024;

std::uint64_t code(RecordKind kind) { return static_cast<std::uint64_t>(kind); }
std::uint64_t code(bool flag) { return flag ? 1 : 0; }

// For a bound of a comparison.
std::uint64_t at_most_signed(std::uint64_t number) {
  return std::min<std::uint64_t>(number, INT64_MAX);
}

// For a query of all the table's columns.
std::vector<AccountRow> account_rows(Query&& query) {
  std::vector<AccountRow> rows;
  while (query.next()) {
    rows.push_back({std::string(query.text(0)), std::string(query.text(1)),
                    std::string(query.text(2)), std::string(query.text(3)),
                    query.is_null(4) ? std::nullopt : std::optional(query.time(4)),
                    query.number(5) != 0});
  }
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
    return {{row.number(0), row.hash(1)},
            {row.number(2), row.hash(3)},
            row.number(4),
            row.time(5),
            row.number(6),
            row.number(7)};
  }

  std::optional<Entry> entry(std::uint64_t number) override {
    Query row(
        db_,
        "SELECT hash, first_line, last_line, time, actor, admin_area, refusal, attempt, event "
        "FROM entries WHERE number = ?",
        number);
    if (!row.next()) return std::nullopt;
    return Entry{{number, row.hash(0)},
                 {row.number(1), row.number(2)},
                 row.time(3),
                 std::string(row.text(4)),
                 row.number(5) != 0,
                 std::string(row.text(6)),
                 std::string(row.text(7)),
                 std::string(row.text(8))};
  }

  void lines(Span span, const std::function<bool(const Line&)>& visit) override {
    Query row(db_,
              "SELECT number, kind, key, json_before, json_after, scopes, implied FROM lines "
              "WHERE number BETWEEN ? AND ? ORDER BY number",
              at_most_signed(span.first), at_most_signed(span.last));
    while (row.next()) {
      Line line{row.number(0), {},          row.text(2),       row.text(3),
                row.text(4),   row.text(5), row.number(6) != 0};
      if (!row.is_null(1)) line.kind = kind_of(row.number(1));
      if (!visit(line)) break;
    }
  }

  std::uint64_t highest_entry() override { return db_.number("SELECT max(number) FROM entries"); }
  std::uint64_t highest_line() override { return db_.number("SELECT max(number) FROM lines"); }

  void records(const std::function<void(const Record&)>& visit) override {
    Query row(db_, "SELECT kind, key, json, born FROM records ORDER BY kind, key");
    while (row.next()) visit({kind_of(row.number(0)), row.text(1), row.text(2), row.number(3)});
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
              "SELECT fingerprint, entry, edited, time, roles, tokens FROM receipts "
              "WHERE caller = ? AND key = ?",
              caller, key);
    if (!row.next()) return std::nullopt;
    return Receipt{
        std::string(caller), std::string(key), std::string(row.text(0)), row.number(1),
        row.number(2) != 0,  row.time(3),      std::string(row.text(4)), std::string(row.text(5))};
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
    db_.run("INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?, ?)", line.number,
            line.kind ? std::optional(code(*line.kind)) : std::nullopt, line.key, line.before,
            line.after, line.scopes, code(line.implied));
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
    std::optional<std::uint64_t> expires;
    if (row.expires) expires = static_cast<std::uint64_t>(row.expires->time_since_epoch().count());
    db_.run("INSERT OR REPLACE INTO account_rows VALUES (?, ?, ?, ?, ?, ?)", row.kind, row.key,
            row.owner, row.json, expires, code(row.provisional));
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

  void commit() override {
    db_.run("COMMIT");
    db_.tidy_on_close();
  }

 private:
  RecordKind kind_of(std::uint64_t number) const {
    if (number > code(RecordKind::kToken)) throw Damaged(db_.file(), "a record has no known kind");
    return static_cast<RecordKind>(number);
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
