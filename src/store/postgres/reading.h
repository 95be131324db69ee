#pragma once

#include <string>

#include "store/postgres/pool.h"
#include "store/postgres/read_ahead.h"

namespace ambit::store::postgres {

// Each reads the head, and throws Error for a standby or a newer format. The second locks it.
Head read_head(Connection& connection);
Head lock_head(Connection& connection);

// A transaction's reads. `Interface` is Reader or Writer.
template <typename Interface>
class Reading : public Interface {
 public:
  Reading(Lease lease, const Head& head) : known_head(head), lease_(std::move(lease)) {}

  Head head() override { return known_head; }
  std::optional<Entry> entry(std::uint64_t number) override;
  void lines(Span span, const std::function<bool(const Line&)>& visit) override;
  std::uint64_t highest_entry() override;
  std::uint64_t highest_line() override;
  void records(const std::function<void(const Record&)>& visit) override;
  void records_after(model::RecordKind kind, std::string_view key, std::uint64_t limit,
                     const std::function<void(const Record&)>& visit) override;
  std::optional<Record> record(model::RecordKind kind, std::string_view key) override;
  std::uint64_t last_entry_of(std::string_view scope, std::uint64_t at_most) override;
  std::vector<Span> lines_of(std::string_view scope, std::uint64_t entry) override;
  std::optional<Receipt> receipt(std::string_view caller, std::string_view key) override;
  void receipts(const std::function<void(const Receipt&)>& visit) override;
  std::optional<AccountRow> row(std::string_view kind, std::string_view key) override;
  std::vector<AccountRow> rows(std::string_view kind) override;
  std::vector<AccountRow> rows_of(std::string_view kind, std::string_view owner) override;
  std::vector<AccountRow> provisional_rows() override;
  void all_rows(const std::function<void(const AccountRow&)>& visit) override;
  // PostgreSQL has checksums and `amcheck` of its own, for its administrator.
  std::vector<std::string> damage() override { return {}; }

 protected:
  // With all that was written so far queued on it.
  virtual Connection& db() { return *lease_; }

  Head known_head;
  ReadAhead entries_ahead;
  ReadAhead lines_ahead;

 private:
  Lease lease_;
  Rows found_;
};

extern template class Reading<Reader>;
extern template class Reading<Writer>;

// For `kind, key, json, born`.
Record record_in(const Row& row);

}  // namespace ambit::store::postgres
