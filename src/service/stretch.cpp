#include "service/stretch.h"

#include <fmt/format.h>

#include <algorithm>

#include "documents/stored_reader.h"
#include "engine/change/apply.h"

namespace ambit::service {

using model::RecordKind;

Stretch::Stretch(store::Reader& reader, store::Span lines) {
  std::uint64_t next = lines.first;
  reader.lines(lines, [&](const store::Line& line) {
    if (line.number != next) return false;
    ++next;
    if (!line.kind) return true;
    const auto [found, fresh] = records_.try_emplace({*line.kind, std::string(line.key)});
    if (fresh) found->second.before = line.before;
    found->second.after = line.after;
    return true;
  });
  if (next <= lines.last)
    throw store::Error(fmt::format("the log lacks line {}; run `ambit audit verify`", next));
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

void require_valid(const model::Diagnostics& diagnostics) {
  if (!diagnostics.failed()) return;
  const std::vector<Diagnostic> all = diagnostics.sorted();
  throw store::Error(
      fmt::format("the store's records are not valid: {}\n  help: run `ambit audit verify`",
                  std::ranges::find(all, Severity::kError, &Diagnostic::severity)->message));
}

}  // namespace ambit::service
