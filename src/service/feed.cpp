// The records come in pages, each as the store then is. The log follows from before the first, and
// since an edit holds a whole record, replaying it mends whatever changed between the pages.

#include "service/feed.h"

#include <optional>

#include "service/log_pages.h"
#include "service/revision.h"
#include "service/secrets.h"
#include "service/tokens.h"
#include "store/columns.h"

namespace ambit::service {
namespace {

// Its parts are joined by `~`.
struct FeedCursor {
  static FeedCursor parse(std::string_view text) {
    const auto take = [&] {
      const std::string_view part = text.substr(0, text.find('~'));
      text.remove_prefix(std::min(text.size(), part.size() + 1));
      return std::string(part);
    };
    FeedCursor cursor{take(), take(), {}};
    if (!text.empty()) cursor.record = from_base64url(text);
    const bool names_record =
        cursor.record && !cursor.record->empty() &&
        store::kind_of(static_cast<unsigned char>(cursor.record->front())).has_value();
    if (cursor.log.empty() || (!text.empty() && !names_record)) refuse_cursor();
    return cursor;
  }

  std::string text() const {
    if (seen.empty()) return log;
    return log + "~" + seen + (record ? "~" + to_base64url(*record) : "");
  }

  // Where the log is to be read from.
  std::string log;
  // The revision of the last page of records, until the log has got there. A restore that undid
  // it would leave records in the copy that no edit corrects.
  std::string seen;
  // The `record_name` of the last one sent, while there may be more.
  std::optional<std::string> record;
};

void add_records(store::Reader& reader, std::size_t limit, FeedCursor& cursor, FeedPage& page) {
  const std::string last = cursor.record.value_or("");
  std::size_t count = 0;
  std::size_t bytes = 0;
  reader.records_after(
      static_cast<model::RecordKind>(last.at(0)), last.substr(1), limit,
      [&](const store::Record& record) {
        if (bytes >= kPageBytes) return;
        ++count;
        bytes += record.json.size();
        cursor.record = store::record_name(record.kind, record.key);
        if (record.kind == model::RecordKind::kToken && is_session(record.json)) return;
        page.edits.push_back({record.kind, std::string(record.key), {}, std::string(record.json)});
      });
  if (count < limit && bytes < kPageBytes) cursor.record.reset();
}

}  // namespace

FeedPage read_feed(store::Reader& reader, std::string_view after, std::size_t limit) {
  const store::Head head = reader.head();
  const std::string revision = revision_of(head.change);
  FeedCursor cursor =
      after.empty() ? FeedCursor{revision, {}, store::record_name(model::RecordKind::kType, "")}
                    : FeedCursor::parse(after);
  if (!cursor.seen.empty()) find_place(reader, cursor.seen);
  FeedPage page;
  if (cursor.record) {
    add_records(reader, limit, cursor, page);
    cursor.seen = revision;
  } else {
    LogPage log = read_changes_with_hashes(reader, cursor.log, limit);
    for (Entry& entry : log.entries) std::ranges::move(entry.edits, std::back_inserter(page.edits));
    cursor.log = std::move(log.next);
    // Inside an entry, the cursor is no revision.
    if (entry_of(cursor.log) >= std::optional(head.change.entry)) {
      page.revision = revision;
      cursor.seen.clear();
    }
  }
  page.next = cursor.text();
  return page;
}

}  // namespace ambit::service
