#include "service/write_path.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "admin/plan.h"
#include "documents/stored_reader.h"
#include "model/text.h"
#include "service/log_pages.h"
#include "service/revision.h"
#include "service/token_edits.h"
#include "store/log.h"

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

WritePath::WritePath(store::Store& store, Replica& replica, std::function<Time()> clock,
                     store::Progress progress)
    : store_(store), replica_(replica), clock_(std::move(clock)), progress_(std::move(progress)) {}

Outcome WritePath::change(model::Change change, const admin::Caller& caller,
                          const std::optional<Idempotency>& idempotency) {
  if (idempotency) check_key(*idempotency);
  Outcome outcome;
  if (change.dry_run) {
    outcome = judge(*replica_.catch_up().version, std::move(change), caller, clock_()).outcome;
    outcome.tokens.clear();
  } else {
    outcome = write(std::move(change), caller, idempotency);
  }
  if (!outcome.replayed) std::ranges::for_each(outcome.edits, hide_hash);
  return outcome;
}

WritePath::Judged WritePath::judge(const Version& version, model::Change change,
                                   const admin::Caller& caller, Time now) const {
  if (change.if_revision && *change.if_revision != version.revision) {
    throw Refusal(Refusal::Kind::kConflict, "revision_mismatch",
                  "Something has changed since the revision in `if_revision`. Read again.", {});
  }
  if (progress_) progress_("Validating", 0, 0);
  const TokenRequests requests(change);
  const auto owner = [&](const std::string& id) -> std::optional<std::string> {
    const Token* token = version.tokens->find(id);
    return token ? std::optional(token->principal) : std::nullopt;
  };
  admin::Plan plan = admin::plan(version.snapshot.state(), std::move(change), caller, {now, owner});
  require_readable(plan.edits);
  TokenChanges tokens = plan_tokens(version, plan, requests, caller, now);
  std::ranges::move(tokens.edits, std::back_inserter(plan.edits));
  return {{.revision = version.revision,
           .edits = std::move(plan.edits),
           .generated_roles = std::move(plan.generated_roles),
           .tokens = std::move(tokens.issued),
           .warnings = std::move(plan.warnings),
           .before = version.snapshot,
           .after = Snapshot(plan.after)},
          std::move(tokens.after)};
}

Outcome WritePath::write(model::Change change, const admin::Caller& caller,
                         const std::optional<Idempotency>& idempotency) {
  std::unique_ptr<store::Writer> writer = store_.write();
  const Standing base = replica_.catch_up(*writer);
  const Time now = clock_();
  if (auto replay = idempotency ? find_replay(*writer, caller, *idempotency, now) : std::nullopt) {
    replay->before = replay->after = base.version->snapshot;
    return std::move(*replay);
  }
  Judged judged;
  try {
    judged = judge(*base.version, std::move(change), caller, now);
  } catch (const Refusal& refusal) {
    log_refusal(std::move(writer), base, refusal, caller, now);
    throw;
  }
  Outcome& outcome = judged.outcome;
  if (outcome.edits.empty()) {
    // A late retry would otherwise undo what others do meanwhile.
    if (idempotency && may_keep_idle_key(caller, now)) {
      keep_receipt(*writer, caller, *idempotency, outcome, base.head.change.entry, now);
      commit(std::move(writer), base);
    }
    return std::move(outcome);
  }

  const store::Head head = store::append_change(
      *writer, base.head, {.time = now, .actor = caller.ref, .admin_area = caller.admin_area},
      outcome.edits, progress_);
  outcome.revision = revision_of(head.change);
  if (idempotency) keep_receipt(*writer, caller, *idempotency, outcome, head.last.entry, now);
  commit(std::move(writer),
         {std::make_shared<const Version>(Version{outcome.after, outcome.revision, judged.tokens}),
          head});
  return std::move(outcome);
}

// If the log cannot take it, the store's failure is what the caller hears.
void WritePath::log_refusal(std::unique_ptr<store::Writer> writer, const Standing& base,
                            const Refusal& refusal, const admin::Caller& caller, Time now) {
  std::unique_lock lock(shares_mutex_);
  const std::optional<RefusalLog::Draft> draft = refusals_.admit(refusal, caller, now);
  lock.unlock();
  if (!draft) return;
  const store::Head head = store::append_refusal(*writer, base.head, draft->entry, draft->scopes);
  commit(std::move(writer), {base.version, head});
}

bool WritePath::may_keep_idle_key(const admin::Caller& caller, Time now) {
  const std::scoped_lock lock(shares_mutex_);
  return idle_keys_.take(caller.ref, now).has_value();
}

void WritePath::commit(std::unique_ptr<store::Writer> writer, const Standing& next) {
  std::string failure;
  try {
    return replica_.commit(*writer, next);
  } catch (const store::Error& error) {
    failure = error.what();
  }
  writer.reset();
  try {
    store_.settle();
    replica_.catch_up();
    if (store::contains(*store_.read(), next.head.last)) return;
  } catch (const store::Error&) {
    unsettled_ = true;
    throw store::Error(failure + "; the outcome of the change is unknown");
  }
  throw store::Error(failure + "; nothing was changed");
}

void WritePath::settle() {
  if (!unsettled_.exchange(false)) return;
  try {
    store_.settle();
  } catch (const store::Error&) {
    unsettled_ = true;
  }
}

}  // namespace ambit::service
