#include "service/log_pages.h"

#include <fmt/format.h>

#include <algorithm>

#include "service/revision.h"
#include "service/tokens.h"
#include "store/horizon.h"
#include "store/log.h"

namespace ambit::service {
namespace {

using admin::Refusal;
using model::RecordKind;

// A cursor is a place, and then perhaps a dot and the line to go on from.
std::pair<std::string_view, std::uint64_t> split_cursor(std::string_view cursor) {
  const std::size_t dot = cursor.find('.');
  if (dot == std::string_view::npos) return {cursor, 0};
  const std::optional<std::uint64_t> line = parse_number(cursor.substr(dot + 1));
  if (!line) refuse_cursor();
  return {cursor.substr(0, dot), *line};
}

class PageBuilder {
 public:
  explicit PageBuilder(std::size_t limit) : room_(std::max<std::size_t>(limit, 1)) {}

  // Counts a row that is looked at. False once there were too many.
  bool may_look() { return ++rows_ <= kPageRows; }

  // False if the page is full.
  bool add(const store::Entry& entry, const store::Line& line) {
    if (room_ == 0 || bytes_ >= kPageBytes) return false;
    --room_;
    bytes_ += line.before.size() + line.after.size();
    if (page.entries.empty() || page.entries.back().number != entry.link.entry) {
      page.entries.push_back({entry.link.entry, entry.time, entry.actor, entry.admin_area,
                              entry.is_change() ? revision_of(entry.link) : "", entry.refusal,
                              entry.attempt, std::vector<model::Edit>(), entry.event});
    }
    if (!line.kind) page.entries.back().about = store::split_fields(line.key);
    if (line.kind) page.entries.back().edits.push_back(store::to_edit(line));
    return true;
  }

  LogPage page;

 private:
  std::size_t room_;
  std::size_t rows_ = 0;
  std::size_t bytes_ = 0;
};

class AuditWalk {
 public:
  AuditWalk(store::Reader& reader, const AuditQuery& query)
      : reader_(reader), query_(query), head_(reader.head()), builder_(query.limit) {}

  LogPage run() {
    std::uint64_t number = head_.last.entry;
    if (query_.until) number = store::entry_at(reader_, head_, *query_.until);
    std::uint64_t from = 0;
    if (!query_.cursor.empty()) {
      const auto [place, line] = split_cursor(query_.cursor);
      const std::optional<std::uint64_t> entry = parse_number(place);
      if (!entry) refuse_cursor();
      if (*entry <= number) std::tie(number, from) = std::pair(*entry, line);
    }
    const std::uint64_t start = number;
    const std::uint64_t oldest = oldest_entry();
    for (; (number = candidate(number)) >= oldest; --number) {
      const std::optional<std::uint64_t> stop =
          visit(store::require_entry(reader_, number), number == start ? from : 0);
      if (!stop) continue;
      builder_.page.next = fmt::format("{}.{}", number, *stop);
      break;
    }
    return std::move(builder_.page);
  }

 private:
  // A scope's log starts with the entry that created it, whoever had its id before.
  std::uint64_t oldest_entry() const {
    std::uint64_t oldest = store::horizon_of(reader_).last.entry + 1;
    if (query_.since) {
      oldest =
          std::max(oldest, store::entry_at(reader_, head_, *query_.since - Time::duration(1)) + 1);
    }
    if (!query_.scope || query_.with_deleted_scopes || *query_.scope == model::kRootRef)
      return oldest;
    const std::optional<store::Record> scope = reader_.record(RecordKind::kEntity, *query_.scope);
    return scope ? std::max(oldest, scope->born) : UINT64_MAX;
  }

  bool is_indexed(std::uint64_t number) const { return query_.scope && number <= head_.indexed; }

  std::uint64_t candidate(std::uint64_t at_most) const {
    return is_indexed(at_most) ? reader_.last_entry_of(*query_.scope, at_most) : at_most;
  }

  // The line before which the page ended, if it did.
  std::optional<std::uint64_t> visit(const store::Entry& entry, std::uint64_t from) {
    from = std::max(from, entry.lines.first);
    if (!builder_.may_look()) return from;
    if (!matches(entry)) return std::nullopt;
    const std::uint64_t number = entry.link.entry;
    std::optional<std::uint64_t> stop;
    for (const store::Span span :
         is_indexed(number) ? reader_.lines_of(*query_.scope, number) : std::vector{entry.lines}) {
      const store::Span rest{std::max(span.first, from), std::min(span.last, entry.lines.last)};
      if (rest.first > rest.last) continue;
      reader_.lines(rest, [&](const store::Line& line) {
        if (!builder_.may_look() || (matches(line) && !builder_.add(entry, line)))
          stop = line.number;
        return !stop;
      });
      if (stop) break;
    }
    return stop;
  }

  bool matches(const store::Entry& entry) const {
    return (!query_.actor || *query_.actor == entry.actor) &&
           (!query_.event || *query_.event == entry.event) &&
           (!query_.refused || *query_.refused != entry.refusal.empty());
  }

  bool matches(const store::Line& line) const {
    if (query_.scope && !store::has_field(line.scopes, *query_.scope)) return false;
    if (query_.kind && query_.kind != line.kind) return false;
    if (!query_.about || store::has_field(line.key, *query_.about)) return true;
    return line.kind == RecordKind::kToken &&
           read_token(line.after.empty() ? line.before : line.after).principal == *query_.about;
  }

  store::Reader& reader_;
  const AuditQuery& query_;
  store::Head head_;
  PageBuilder builder_;
};

LogPage without_hashes(LogPage page) {
  for (Entry& entry : page.entries) std::ranges::for_each(entry.edits, hide_hash);
  return page;
}

}  // namespace

void refuse_cursor() {
  throw Refusal(Refusal::Kind::kInvalid, "invalid_request",
                "The cursor is not one that Ambit gave.", {});
}

store::Link find_place(store::Reader& reader, std::string_view revision, std::uint64_t from) {
  const std::optional<std::uint64_t> number = entry_of(revision);
  if (!number) refuse_cursor();
  if (const store::Horizon horizon = store::horizon_of(reader);
      horizon.last.entry > 0 && *number <= horizon.last.entry) {
    // Only events lie between the two, and a follower gets none.
    if (from == 0 &&
        (revision == revision_of(horizon.change) || revision == revision_of(horizon.last)))
      return horizon.last;
    throw Refusal(Refusal::Kind::kConflict, "history_pruned",
                  "The changes after that revision were pruned. Read the records afresh, and go on "
                  "from the `Ambit-Revision` of the first reply.",
                  {});
  }
  const std::optional<store::Entry> entry = reader.entry(*number);
  const store::Link link = entry ? entry->link : store::Link();
  if (revision_of(link) == revision) return link;
  throw Refusal(Refusal::Kind::kConflict, "history_changed",
                "The log does not hold that revision; the store may have been restored since. "
                "Read the changes from the start.",
                {});
}

void Entry::describe(model::JsonObject& object) const {
  if (!refusal.empty()) object.add("refusal", refusal);
  if (!event.empty()) {
    object.add("event", event).add("about", Value::List(about.begin(), about.end()));
    object.add("detail", attempt);
  } else if (!refusal.empty()) {
    object.add("attempt", attempt);
  }
}

LogPage read_audit(store::Reader& reader, const AuditQuery& query) {
  return without_hashes(AuditWalk(reader, query).run());
}

LogPage read_changes(store::Reader& reader, std::string_view after, std::size_t limit) {
  return without_hashes(read_changes_with_hashes(reader, after, limit));
}

// Inside an entry, the cursor names that entry: the one before it would outlive a restore.
LogPage read_changes_with_hashes(store::Reader& reader, std::string_view after, std::size_t limit) {
  const auto [place, from] = split_cursor(after);
  const store::Link start =
      find_place(reader, after.empty() ? revision_of({}) : std::string(place), from);
  if (from != 0 && start.entry == 0) refuse_cursor();
  const store::Head head = reader.head();
  PageBuilder builder(limit);
  LogPage& page = builder.page;
  page.next = after.empty() ? revision_of(start) : std::string(after);
  for (std::uint64_t number = start.entry + (from == 0 ? 1 : 0);
       number <= head.change.entry && builder.may_look(); ++number) {
    const store::Entry entry = store::require_entry(reader, number);
    if (number == start.entry && (from <= entry.lines.first || from > entry.lines.last))
      refuse_cursor();
    const std::uint64_t first = std::max(from, entry.lines.first);
    std::uint64_t stop = 0;
    const auto take = [&](const store::Line& line) {
      if (!builder.add(entry, line)) stop = line.number;
      return stop == 0;
    };
    if (entry.is_change()) reader.lines({first, entry.lines.last}, take);
    if (stop == first) break;
    page.next = revision_of(entry.link);
    if (stop == 0) continue;
    page.next += fmt::format(".{}", stop);
    page.entries.back().revision.clear();
    break;
  }
  // A follower saw none of them begin.
  for (Entry& entry : page.entries) {
    std::erase_if(entry.edits, [](const model::Edit& edit) {
      return edit.kind == RecordKind::kToken && (is_session(edit.before) || is_session(edit.after));
    });
  }
  return std::move(page);
}

void hide_hash(model::Edit& edit) {
  if (edit.kind != RecordKind::kToken) return;
  edit.before = without_hash(edit.before);
  edit.after = without_hash(edit.after);
}

}  // namespace ambit::service
