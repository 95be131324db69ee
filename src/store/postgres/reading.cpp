#include "store/postgres/reading.h"

#include <algorithm>

#include "store/columns.h"
#include "store/postgres/format.h"

namespace ambit::store::postgres {
namespace {

using model::RecordKind;

constexpr std::uint64_t kPageRows = 8192;

// For all the table's columns, and then whether the server is a standby.
Head head_in(const Rows& rows) {
  if (rows.size() != 1) throw Error("the store is damaged: the head is missing");
  const Row row = rows[0];
  require_format(row.number(8));
  // Cut off from its primary, it would pass for current for ever.
  if (row.number(9) != 0) throw Error("the database is a standby\n  help: name the primary");
  return head_of(row);
}

RecordKind known_kind(std::uint64_t number) {
  if (const std::optional<RecordKind> kind = kind_of(number)) return *kind;
  throw Error("the store is damaged: a record has no known kind");
}

std::vector<AccountRow> account_rows_in(const Rows& rows) {
  std::vector<AccountRow> found;
  found.reserve(static_cast<std::size_t>(rows.size()));
  for (int i = 0; i < rows.size(); ++i) found.push_back(account_row_of(rows[i]));
  return found;
}

// `first` and `after` give a page each, the second from the last row of the one before.
void for_each_page(const std::function<Rows()>& first, const std::function<Rows(const Row&)>& after,
                   const std::function<void(const Rows&, int)>& visit) {
  for (Rows page = first(); page.size() > 0; page = after(page[page.size() - 1])) {
    for (int i = 0; i < page.size(); ++i) visit(page, i);
    if (std::cmp_less(page.size(), kPageRows)) break;
  }
}

Rows page_of_records(Connection& db, std::uint64_t kind, std::string_view key,
                     std::uint64_t limit) {
  return db.run(
      "SELECT * FROM ambit.records WHERE (kind, ambit.slot(key)) > ($2, ambit.slot($3)) "
      "ORDER BY kind, ambit.slot(key) LIMIT $1",
      limit, kind, key);
}

// The index has long keys with one start in the order of their hashes. This sorts them.
class LongKeys {
 public:
  explicit LongKeys(const std::function<void(const Record&)>& visit) : visit_(visit) {}

  void add(const Rows& page, int index) {
    const Record record = record_in(page[index]);
    if (!run_.empty() && !have_one_start(run_.front().record, record)) finish();
    if (record.key.size() <= kWholeKeyBytes) return visit_(record);
    run_.push_back({page, record});
  }

  void finish() {
    std::ranges::sort(run_, {}, [](const Held& held) { return held.record.key; });
    for (const Held& held : run_) visit_(held.record);
    run_.clear();
  }

 private:
  struct Held {
    Rows page;
    Record record;
  };

  static bool have_one_start(const Record& a, const Record& b) {
    return a.kind == b.kind && b.key.starts_with(a.key.substr(0, kWholeKeyBytes));
  }

  const std::function<void(const Record&)>& visit_;
  std::vector<Held> run_;
};

}  // namespace

Head read_head(Connection& connection) {
  return head_in(connection.run(
      "SELECT entry, hash, change_entry, change_hash, last_line, time, indexed_entry, checksum, "
      "format, pg_is_in_recovery() FROM ambit.head WHERE id = 1"));
}

Head lock_head(Connection& connection) {
  return head_in(connection.run(
      "SELECT entry, hash, change_entry, change_hash, last_line, time, indexed_entry, checksum, "
      "format, false FROM ambit.head WHERE id = 1 FOR NO KEY UPDATE"));
}

Record record_in(const Row& row) {
  return {known_kind(row.number(0)), row.text(1), row.text(2), row.number(3)};
}

template <typename Interface>
std::optional<Entry> Reading<Interface>::entry(std::uint64_t number) {
  std::optional<Entry> found;
  if (number != at_most_signed(number)) return found;
  const auto fetch = [&](Span span) {
    return db().run("SELECT * FROM ambit.entries WHERE number BETWEEN $1 AND $2 ORDER BY number",
                    span.first, at_most_signed(span.last));
  };
  entries_ahead.walk({number, number}, fetch, [&](const Row& row) {
    found = entry_of(row);
    return false;
  });
  return found;
}

template <typename Interface>
void Reading<Interface>::lines(Span span, const std::function<bool(const Line&)>& visit) {
  // A number that was tampered with may be huge.
  if (span.last > known_head.last_line) span.last = std::min(span.last, highest_line());
  const auto fetch = [&](Span window) {
    return db().run("SELECT * FROM ambit.lines WHERE number BETWEEN $1 AND $2 ORDER BY number",
                    window.first, at_most_signed(window.last));
  };
  lines_ahead.walk(span, fetch, [&](const Row& row) { return visit(line_of(row, known_kind)); });
}

template <typename Interface>
std::uint64_t Reading<Interface>::highest_entry() {
  return db().run("SELECT max(number) FROM ambit.entries")[0].number(0);
}

template <typename Interface>
std::uint64_t Reading<Interface>::highest_line() {
  return db().run("SELECT max(number) FROM ambit.lines")[0].number(0);
}

template <typename Interface>
void Reading<Interface>::records(const std::function<void(const Record&)>& visit) {
  LongKeys sorted(visit);
  for_each_page([&] { return page_of_records(db(), 0, "", kPageRows); },
                [&](const Row& last) {
                  return page_of_records(db(), last.number(0), last.text(1), kPageRows);
                },
                [&](const Rows& page, int index) { sorted.add(page, index); });
  sorted.finish();
}

template <typename Interface>
void Reading<Interface>::records_after(RecordKind kind, std::string_view key, std::uint64_t limit,
                                       const std::function<void(const Record&)>& visit) {
  const Rows page = page_of_records(db(), code(kind), key, at_most_signed(limit));
  for (int i = 0; i < page.size(); ++i) visit(record_in(page[i]));
}

template <typename Interface>
std::optional<Record> Reading<Interface>::record(RecordKind kind, std::string_view key) {
  found_ =
      db().run("SELECT * FROM ambit.records WHERE kind = $1 AND ambit.slot(key) = ambit.slot($2)",
               code(kind), key);
  return found_.size() > 0 ? std::optional(record_in(found_[0])) : std::nullopt;
}

template <typename Interface>
std::uint64_t Reading<Interface>::last_entry_of(std::string_view scope, std::uint64_t at_most) {
  return db()
      .run("SELECT max(entry) FROM ambit.scope_lines WHERE scope = $1 AND entry <= $2", scope,
           at_most_signed(at_most))[0]
      .number(0);
}

template <typename Interface>
std::vector<Span> Reading<Interface>::lines_of(std::string_view scope, std::uint64_t entry) {
  const Rows rows = db().run(
      "SELECT first_line, last_line FROM ambit.scope_lines WHERE scope = $1 AND entry = $2 "
      "ORDER BY first_line",
      scope, entry);
  std::vector<Span> spans;
  spans.reserve(static_cast<std::size_t>(rows.size()));
  for (int i = 0; i < rows.size(); ++i) spans.push_back({rows[i].number(0), rows[i].number(1)});
  return spans;
}

template <typename Interface>
std::optional<Receipt> Reading<Interface>::receipt(std::string_view caller, std::string_view key) {
  const Rows rows =
      db().run("SELECT * FROM ambit.receipts WHERE caller = $1 AND key = $2", caller, key);
  return rows.size() > 0 ? std::optional(receipt_of(rows[0])) : std::nullopt;
}

template <typename Interface>
void Reading<Interface>::receipts(const std::function<void(const Receipt&)>& visit) {
  for_each_page(
      [&] {
        return db().run("SELECT * FROM ambit.receipts ORDER BY caller, key LIMIT $1", kPageRows);
      },
      [&](const Row& last) {
        return db().run(
            "SELECT * FROM ambit.receipts WHERE (caller, key) > ($2, $3) ORDER BY caller, key "
            "LIMIT $1",
            kPageRows, last.text(0), last.text(1));
      },
      [&](const Rows& page, int index) { visit(receipt_of(page[index])); });
}

template <typename Interface>
std::optional<AccountRow> Reading<Interface>::row(std::string_view kind, std::string_view key) {
  const Rows rows = db().run(
      "SELECT * FROM ambit.account_rows WHERE kind = $1 AND ambit.slot(key) = ambit.slot($2)", kind,
      key);
  return rows.size() > 0 ? std::optional(account_row_of(rows[0])) : std::nullopt;
}

template <typename Interface>
std::vector<AccountRow> Reading<Interface>::rows(std::string_view kind) {
  return account_rows_in(
      db().run("SELECT * FROM ambit.account_rows WHERE kind = $1 ORDER BY key", kind));
}

template <typename Interface>
std::vector<AccountRow> Reading<Interface>::rows_of(std::string_view kind, std::string_view owner) {
  return account_rows_in(db().run(
      "SELECT * FROM ambit.account_rows WHERE owner = $1 AND kind = $2 ORDER BY key", owner, kind));
}

template <typename Interface>
std::vector<AccountRow> Reading<Interface>::provisional_rows() {
  return account_rows_in(db().run("SELECT * FROM ambit.account_rows WHERE provisional = 1"));
}

template <typename Interface>
void Reading<Interface>::all_rows(const std::function<void(const AccountRow&)>& visit) {
  for_each_page(
      [&] {
        return db().run("SELECT * FROM ambit.account_rows ORDER BY kind, ambit.slot(key) LIMIT $1",
                        kPageRows);
      },
      [&](const Row& last) {
        return db().run(
            "SELECT * FROM ambit.account_rows WHERE (kind, ambit.slot(key)) > ($2, ambit.slot($3)) "
            "ORDER BY kind, ambit.slot(key) LIMIT $1",
            kPageRows, last.text(0), last.text(1));
      },
      [&](const Rows& page, int index) { visit(account_row_of(page[index])); });
}

template class Reading<Reader>;
template class Reading<Writer>;

}  // namespace ambit::store::postgres
