#include "store/log.h"

#include <fmt/format.h>

#include <algorithm>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "model/text.h"
#include "store/horizon.h"

namespace ambit::store {
namespace {

constexpr std::size_t kProgressStep = 4096;
// What a line that is no edit has in place of a kind.
constexpr std::uint64_t kNoKind = 255;

std::string_view take_field(std::string_view& text) {
  const std::string_view field = text.substr(0, text.find('\t'));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

// Writes the edit's record, and returns what was stored before.
std::string write_record(Writer& writer, const model::Edit& edit, Head& head) {
  if (!edit.after.empty()) head.checksum += checksum_of(edit.kind, edit.key, edit.after);
  if (edit.before.empty()) {
    writer.add_record({edit.kind, edit.key, edit.after, head.last.entry + 1});
    return {};
  }
  const std::optional<Record> stored = writer.record(edit.kind, edit.key);
  if (!stored) {
    throw Error(fmt::format("the store lacks the {} {}; run `ambit audit verify`",
                            model::kind_name(edit.kind), model::quote(edit.key)));
  }
  std::string before(stored->json);
  head.checksum -= checksum_of(edit.kind, edit.key, before);
  if (edit.after.empty()) {
    writer.remove_record(edit.kind, edit.key);
  } else {
    writer.update_record(edit.kind, edit.key, edit.after);
  }
  return before;
}

void index_entry(Writer& writer, std::uint64_t number) {
  ScopeSpans spans;
  writer.lines(require_entry(writer, number).lines, [&](const Line& line) {
    spans.add(line);
    return true;
  });
  spans.write(writer, number);
}

void place_after(const Head& head, std::size_t lines, Entry& entry) {
  entry.link.entry = head.last.entry + 1;
  entry.lines = {head.last_line + 1, head.last_line + lines};
  entry.time = std::max(entry.time, head.time);
}

Head advance(Writer& writer, Head head, const Entry& entry) {
  writer.add_entry(entry);
  const bool fills_a_batch =
      entry.lines.last / kIndexBatchLines != head.last_line / kIndexBatchLines;
  head.last = entry.link;
  if (entry.is_change()) head.change = entry.link;
  head.last_line = entry.lines.last;
  head.time = entry.time;
  while (fills_a_batch && head.indexed < entry.link.entry) index_entry(writer, ++head.indexed);
  writer.set_head(head);
  return head;
}

// They are the entry's last lines.
void add_edits(Writer& writer, const Entry& entry, std::span<const model::Edit> edits,
               EntryHasher& hasher, Head& head, const Progress& progress) {
  const std::uint64_t first = entry.lines.last + 1 - edits.size();
  for (std::size_t i = 0; i < edits.size(); ++i) {
    if (i % kProgressStep == 0) {
      if (progress) progress("Writing", i, edits.size());
      writer.expect(edits.subspan(i, std::min(kProgressStep, edits.size() - i)));
    }
    const model::Edit& edit = edits[i];
    const std::string scopes = join_fields(edit.scopes);
    // To the byte, so that undoing the lines gives the records that a horizon has sealed.
    const std::string before = write_record(writer, edit, head);
    const Line line{first + i, edit.kind, edit.key, before, edit.after, scopes, edit.implied};
    hasher.add(line);
    writer.add_line(line);
  }
}

}  // namespace

Head append_change(Writer& writer, const Head& head, Entry entry,
                   std::span<const model::Edit> edits, const Progress& progress) {
  place_after(head, edits.size(), entry);
  EntryHasher hasher(head.last.hash, entry);
  Head next = head;
  add_edits(writer, entry, edits, hasher, next, progress);
  if (progress) progress("Committing", 0, 0);
  entry.link.hash = hasher.finish();
  return advance(writer, next, entry);
}

Head append_note(Writer& writer, const Head& head, Entry entry,
                 const std::vector<std::string>& scopes, const std::vector<std::string>& about,
                 std::span<const model::Edit> edits) {
  place_after(head, 1 + edits.size(), entry);
  const std::string key = join_fields(about);
  const std::string joined = join_fields(scopes);
  const Line line{.number = entry.lines.first, .key = key, .scopes = joined};
  EntryHasher hasher(head.last.hash, entry);
  hasher.add(line);
  writer.add_line(line);
  Head next = head;
  add_edits(writer, entry, edits, hasher, next, {});
  entry.link.hash = hasher.finish();
  return advance(writer, next, entry);
}

void read_records(Reader& reader, const std::function<void(const Record&)>& visit) {
  std::uint64_t checksum = 0;
  reader.records([&](const Record& record) {
    checksum += checksum_of(record.kind, record.key, record.json);
    visit(record);
  });
  if (checksum == reader.head().checksum) return;
  throw Error(
      "the store is damaged: its records are not those that were written\n"
      "  help: `ambit audit verify` names them; restore a backup into a new folder");
}

Entry require_entry(Reader& reader, std::uint64_t number) {
  if (std::optional<Entry> entry = reader.entry(number)) return std::move(*entry);
  throw Error(fmt::format("the log lacks entry {}; run `ambit audit verify`", number));
}

bool contains(Reader& reader, const Link& link) {
  if (link == Link()) return true;
  const std::optional<Entry> entry = reader.entry(link.entry);
  if (entry) return entry->link == link;
  const Horizon horizon = horizon_of(reader);
  return link == horizon.last || link == horizon.change;
}

std::uint64_t entry_at(Reader& reader, const Head& head, Time time) {
  const Horizon horizon = horizon_of(reader);
  std::uint64_t low = horizon.last.entry;
  if (low > 0 && time < horizon.time) return 0;
  for (std::uint64_t high = head.last.entry; low < high;) {
    const std::uint64_t middle = high - (high - low) / 2;
    if (require_entry(reader, middle).time <= time) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

EntryHasher::EntryHasher(const Hash& previous, const Entry& entry)
    : pending_(previous.begin(), previous.end()) {
  add_number(entry.link.entry);
  add_number(entry.lines.first);
  add_number(entry.lines.last);
  add_number(static_cast<std::uint64_t>(entry.time.time_since_epoch().count()));
  add_text(entry.actor);
  add_number(entry.admin_area ? 1 : 0);
  add_text(entry.refusal);
  add_text(entry.attempt);
  if (!entry.event.empty()) add_text(entry.event);
  flush();
}

void EntryHasher::add(const Line& line) {
  add_number(line.number);
  add_number(line.kind ? static_cast<std::uint64_t>(*line.kind) : kNoKind);
  for (const std::string_view text : {line.key, line.before, line.after, line.scopes})
    add_text(text);
  add_number(line.implied ? 1 : 0);
  flush();
}

void EntryHasher::add_number(std::uint64_t number) {
  for (int shift = 56; shift >= 0; shift -= 8) pending_ += static_cast<char>(number >> shift);
}

void EntryHasher::add_text(std::string_view text) {
  add_number(text.size());
  pending_ += text;
}

void EntryHasher::flush() {
  sha_.add(pending_);
  pending_.clear();
}

void ScopeSpans::add(const Line& line) {
  for (std::string_view rest = line.scopes; !rest.empty();) {
    const std::string_view scope = take_field(rest);
    auto found = by_scope.find(scope);
    if (found == by_scope.end()) found = by_scope.try_emplace(std::string(scope)).first;
    std::vector<Span>& spans = found->second;
    if (spans.empty() || spans.back().last + 1 < line.number) spans.push_back({line.number});
    spans.back().last = line.number;
  }
}

void ScopeSpans::write(Writer& writer, std::uint64_t entry) const {
  for (const auto& [scope, list] : by_scope) {
    for (const Span span : list) writer.add_to_index(scope, entry, span);
  }
}

std::uint64_t checksum_of(model::RecordKind kind, std::string_view key, std::string_view json) {
  return XXH64(json.data(), json.size(),
               XXH64(key.data(), key.size(), static_cast<std::uint64_t>(kind)));
}

std::string join_fields(const std::vector<std::string>& fields) {
  std::string text;
  for (const std::string& field : fields) text.append(text.empty() ? "" : "\t").append(field);
  return text;
}

std::vector<std::string> split_fields(std::string_view text) {
  std::vector<std::string> fields;
  while (!text.empty()) fields.emplace_back(take_field(text));
  return fields;
}

bool has_field(std::string_view text, std::string_view field) {
  while (!text.empty()) {
    if (take_field(text) == field) return true;
  }
  return false;
}

model::Edit to_edit(const Line& line) {
  if (!line.kind) {
    throw Error(
        fmt::format("line {} of the log is damaged; run `ambit audit verify`", line.number));
  }
  return {*line.kind,
          std::string(line.key),
          std::string(line.before),
          std::string(line.after),
          split_fields(line.scopes),
          line.implied};
}

}  // namespace ambit::store
