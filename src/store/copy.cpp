#include "store/copy.h"

#include "store/horizon.h"
#include "store/log.h"

namespace ambit::store {
namespace {

constexpr std::size_t kCopiedPerReport = 4096;

void copy_log(Reader& from, Writer& to, const Head& head, const Progress& progress) {
  for (std::uint64_t number = horizon_of(from).last.entry + 1; number <= head.last.entry;
       ++number) {
    const Entry entry = require_entry(from, number);
    to.add_entry(entry);
    ScopeSpans spans;
    from.lines(entry.lines, [&](const Line& line) {
      if (progress && line.number % kCopiedPerReport == 0)
        progress("Copying the log", line.number, head.last_line);
      to.add_line(line);
      if (number <= head.indexed) spans.add(line);
      return true;
    });
    spans.write(to, number);
  }
}

}  // namespace

void copy(Reader& from, Writer& to, const Progress& progress) {
  const Head head = from.head();
  to.clear();
  copy_log(from, to, head, progress);
  std::size_t count = 0;
  read_records(from, [&](const Record& record) {
    if (progress && ++count % kCopiedPerReport == 0) progress("Copying the records", count, 0);
    to.add_record(record);
  });
  from.receipts([&](const Receipt& receipt) { to.add_receipt(receipt, {}); });
  from.all_rows([&](const AccountRow& row) { to.put_row(row); });
  to.set_head(head);
}

}  // namespace ambit::store
