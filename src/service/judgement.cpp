#include "service/judgement.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "admin/plan.h"
#include "documents/stored_reader.h"
#include "model/text.h"
#include "service/token_edits.h"

namespace ambit::service {
namespace {

using admin::Refusal;

constexpr std::size_t kReadBackBatch = 4096;

std::optional<Diagnostic> fault_on_reading(std::span<const model::Edit> edits) {
  model::Records records;
  model::Diagnostics diagnostics;
  documents::StoredReader reader(records, diagnostics, "");
  for (const model::Edit& edit : edits) {
    if (!edit.after.empty()) reader.add(edit.kind, edit.key, edit.after);
  }
  reader.finish();
  if (!diagnostics.failed()) return std::nullopt;
  const std::vector<Diagnostic> all = diagnostics.sorted();
  return *std::ranges::find(all, Severity::kError, &Diagnostic::severity);
}

// One record that does not read back would keep the store from ever loading again.
void require_readable(std::span<const model::Edit> edits) {
  while (!edits.empty()) {
    const auto batch = edits.first(std::min(edits.size(), kReadBackBatch));
    edits = edits.subspan(batch.size());
    if (!fault_on_reading(batch)) continue;
    for (const model::Edit& edit : batch) {
      const std::optional<Diagnostic> fault = fault_on_reading({&edit, 1});
      if (!fault) continue;
      std::string key = edit.key;
      std::ranges::replace(key, '\t', ' ');
      throw Refusal(Refusal::Kind::kInvalid, "invalid_request",
                    fmt::format("The {} {} cannot be stored: {}.", model::kind_name(edit.kind),
                                model::quote(key), fault->message),
                    {});
    }
  }
}

}  // namespace

Judged judge(const Version& version, store::Reader& reader, model::Change change,
             const admin::Caller& caller, Time now) {
  if (change.if_revision && *change.if_revision != version.revision) {
    throw Refusal(Refusal::Kind::kConflict, "revision_mismatch",
                  "Something has changed since the revision in `if_revision`. Read again.", {});
  }
  const TokenRequests requests(change);
  const auto owner = [&](const std::string& id) -> std::optional<std::string> {
    const Token* token = version.tokens->find(id);
    return token ? std::optional(token->principal) : std::nullopt;
  };
  const auto is_emergency = [&](const std::string& scope) {
    const auto row = reader.row(kAppointingRow, appointing_key(scope, caller.ref));
    return row && row->expires > now;
  };
  admin::Plan plan =
      admin::plan(version.snapshot.state(), std::move(change), caller, {now, owner, is_emergency});
  require_readable(plan.edits);
  TokenChanges tokens = plan_tokens(version, plan, requests, caller, now);
  std::ranges::move(tokens.edits, std::back_inserter(plan.edits));
  return {{.revision = version.revision,
           .edits = std::move(plan.edits),
           .generated_roles = std::move(plan.generated_roles),
           .tokens = std::move(tokens.issued),
           .links = {},
           .warnings = std::move(plan.warnings),
           .before = version.snapshot,
           .after = Snapshot(plan.after)},
          std::move(tokens.after),
          std::move(plan.newcomers)};
}

}  // namespace ambit::service
