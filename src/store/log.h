// The log, and how the records and the index follow from it.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "store/store.h"

namespace ambit::store {

// The index is written once for this many lines, since each scope of a change would cost a page
// of its own. A reader goes through the fewer that are not in it yet.
inline constexpr std::uint64_t kIndexBatchLines = 512;

// Each fills in the entry's link and lines, keeps its time from going backwards, and returns the
// new head. A change has at least one edit.
Head append_change(Writer& writer, const Head& head, Entry entry,
                   std::span<const model::Edit> edits, const Progress& progress = {});
// For a refused attempt or an event. Its edits, if it has any, are of sessions.
Head append_note(Writer& writer, const Head& head, Entry entry,
                 const std::vector<std::string>& scopes, const std::vector<std::string>& about = {},
                 std::span<const model::Edit> edits = {});

// Visits every record, and then throws Error unless they are those that were written.
void read_records(Reader& reader, const std::function<void(const Record&)>& visit);
// Throws Error if it is missing.
Entry require_entry(Reader& reader, std::uint64_t number);
// Whether the log passes through this link.
bool contains(Reader& reader, const Link& link);
// The last entry at or before that time. 0 if there is none, or the time is before the horizon.
std::uint64_t entry_at(Reader& reader, const Head& head, Time time);

// Gives an entry's hash from the one before, the entry, and its lines in order.
class EntryHasher {
 public:
  EntryHasher(const Hash& previous, const Entry& entry);

  void add(const Line& line);
  Hash finish() { return sha_.finish(); }

 private:
  void add_number(std::uint64_t number);
  void add_text(std::string_view text);
  void flush();

  Sha256 sha_;
  std::string pending_;
};

// Gathers what the index holds for one entry, from its lines in order.
struct ScopeSpans {
  void add(const Line& line);
  void write(Writer& writer, std::uint64_t entry) const;

  std::map<std::string, std::vector<Span>, std::less<>> by_scope;
};

std::uint64_t checksum_of(model::RecordKind kind, std::string_view key, std::string_view json);

// For text with tabs between its fields. Empty text has none.
std::string join_fields(const std::vector<std::string>& fields);
std::vector<std::string> split_fields(std::string_view text);
bool has_field(std::string_view text, std::string_view field);

model::Edit to_edit(const Line& line);

}  // namespace ambit::store
