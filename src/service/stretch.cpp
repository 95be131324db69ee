#include "service/stretch.h"

#include <fmt/format.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>

#include "documents/stored_reader.h"
#include "engine/change/apply.h"
#include "engine/construct/build.h"

namespace ambit::service {

using model::RecordKind;

constexpr std::uint64_t kFewEdits = 10'000;

Stretch::Stretch(store::Reader& reader, store::Span lines) {
  std::uint64_t next = lines.first;
  reader.lines(lines, [&](const store::Line& line) {
    if (line.number != next) return false;
    ++next;
    if (line.kind) note(*line.kind, line.key, line.before, line.after);
    return true;
  });
  if (next <= lines.last)
    throw store::Error(fmt::format("the log lacks line {}; run `ambit audit verify`", next));
}

void Stretch::note(RecordKind kind, std::string_view key, std::string_view before,
                   std::string_view after) {
  const auto [found, fresh] = records_.try_emplace({kind, std::string(key)});
  if (fresh) found->second.before = before;
  found->second.after = after;
}

Snapshot Stretch::build() && {
  model::Records records;
  model::Diagnostics diagnostics;
  documents::StoredReader stored(records, diagnostics, "the store");
  for (auto next = records_.begin(); next != records_.end(); next = records_.erase(next)) {
    const auto& [kind, key] = next->first;
    if (kind != RecordKind::kToken && !next->second.after.empty())
      stored.add(kind, key, next->second.after);
  }
  stored.finish();
  return index_records(std::move(records), diagnostics);
}

Snapshot Stretch::step(const Snapshot& from, bool forwards) const {
  model::Patch patch;
  model::Diagnostics diagnostics;
  documents::StoredReader put(patch.put, diagnostics, "the log");
  documents::StoredReader remove(patch.remove, diagnostics, "the log");
  bool any = false;
  for (const auto& [name, sides] : records_) {
    const auto& [kind, key] = name;
    if (kind == RecordKind::kToken || sides.before == sides.after) continue;
    any = true;
    const std::string& wanted = forwards ? sides.after : sides.before;
    if (!wanted.empty()) {
      put.add(kind, key, wanted);
    } else if (kind == RecordKind::kEntity && key == model::kRootRef) {
      // The root always exists. It has a record only while it has a field.
      put.add(kind, key, fmt::format(R"({{"id":"{}"}})", key));
    } else {
      remove.add(kind, key, forwards ? sides.before : sides.after);
    }
  }
  if (!any) return from;
  put.finish();
  remove.finish();
  require_valid(diagnostics);
  const Snapshot result(engine::apply(from.state(), patch, diagnostics));
  require_valid(diagnostics);
  return result;
}

std::shared_ptr<const Tokens> Stretch::replay(const std::shared_ptr<const Tokens>& before) const {
  // Tokens are the last kind.
  auto next = records_.lower_bound({RecordKind::kToken, ""});
  if (next == records_.end()) return before;
  auto after = std::make_shared<Tokens>(*before);
  for (; next != records_.end(); ++next) {
    after->remove(next->first.second);
    if (!next->second.after.empty()) after->put(read_token(next->second.after));
  }
  return after;
}

bool is_quicker_to_replay(std::uint64_t edits, const Snapshot& onto) noexcept {
  return edits <= std::max<std::uint64_t>(kFewEdits, onto.state().entities.size() / 4);
}

Snapshot index_records(model::Records records, model::Diagnostics& diagnostics) {
  require_valid(diagnostics);
  const Snapshot snapshot(engine::build(records, diagnostics));
  require_valid(diagnostics);
#ifdef __GLIBC__
  // The records took several times the memory of the indexes, and glibc would keep it.
  const model::Facts& facts = records.facts;
  if (facts.entities.size() + facts.grants.size() + facts.rules.size() > kFewEdits) {
    records = {};
    static_cast<void>(malloc_trim(0));
  }
#endif
  return snapshot;
}

void require_valid(const model::Diagnostics& diagnostics) {
  if (!diagnostics.failed()) return;
  const std::vector<Diagnostic> all = diagnostics.sorted();
  throw store::Error(
      fmt::format("the store's records are not valid: {}\n  help: run `ambit audit verify`",
                  std::ranges::find(all, Severity::kError, &Diagnostic::severity)->message));
}

}  // namespace ambit::service
