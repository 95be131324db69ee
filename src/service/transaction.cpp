#include "service/transaction.h"

#include <algorithm>
#include <set>

#include "admin/plan.h"
#include "service/judgement.h"
#include "service/links.h"
#include "service/refusal_log.h"
#include "service/revision.h"
#include "service/suspensions.h"
#include "service/uses.h"
#include "store/log.h"

namespace ambit::service {
namespace {

using model::RecordKind;

std::vector<std::string> scopes_about(const engine::State& state,
                                      const std::vector<std::string>& refs) {
  std::set<std::string> scopes;
  for (const std::string& ref : refs) {
    for (std::string& scope : admin::audit_scopes(state, state.find(ref)))
      scopes.insert(std::move(scope));
  }
  return {scopes.begin(), scopes.end()};
}

}  // namespace

Transaction::Transaction(std::unique_ptr<store::Writer> locked, Standing present, Time now,
                         const store::Progress& progress)
    : writer_(std::move(locked)), standing_(std::move(present)), now_(now), progress_(progress) {}

Outcome Transaction::change(model::Change change, const admin::Caller& caller) {
  if (progress_) progress_("Validating", 0, 0);
  Judged judged = judge(version(), reader(), std::move(change), caller, now_);
  Outcome& outcome = judged.outcome;
  if (outcome.edits.empty()) return std::move(outcome);
  const store::Head head =
      store::append_change(writer(), standing_.head,
                           {.time = now_, .actor = caller.ref, .admin_area = caller.admin_area},
                           outcome.edits, progress_);
  outcome.revision = revision_of(head.change);
  advance({outcome.after, outcome.revision, judged.tokens}, head);
  follow_in_rows(outcome);
  for (const std::string& ref : judged.newcomers) {
    if (!is_suspended(state(), ref)) outcome.links.push_back(issue_first_link(*this, ref, caller));
  }
  return std::move(outcome);
}

void Transaction::record(const Event& event) {
  std::vector<model::Edit> edits;
  std::shared_ptr<const Tokens> tokens = version().tokens;
  if (!event.opened.empty() || !event.closed.empty()) {
    const auto changed = std::make_shared<Tokens>(*tokens);
    const auto edit = [&](const Token& token, bool opens) {
      const std::string json = to_json(token);
      edits.push_back({RecordKind::kToken, token.id, opens ? "" : json, opens ? json : "",
                       event.about.empty() ? event.about : scopes_about(state(), {token.principal}),
                       true});
    };
    for (const std::string& id : event.closed) {
      if (const Token* token = changed->find(id)) edit(*token, false);
      changed->remove(id);
    }
    for (const Token& token : event.opened) {
      edit(token, true);
      changed->put(token);
    }
    tokens = changed;
  }
  const store::Entry entry{.time = now_,
                           .actor = event.actor,
                           .admin_area = event.admin_area,
                           .refusal = event.refusal,
                           .attempt = shortened(event.detail),
                           .event = event.name};
  const store::Head head = store::append_note(
      writer(), standing_.head, entry, scopes_about(state(), event.about), event.about, edits);
  if (edits.empty()) {
    standing_.head = head;
  } else {
    advance({version().snapshot, version().revision, tokens}, head);
  }
}

void Transaction::advance(Version version, const store::Head& head) {
  version.lineage = standing_.version->lineage;
  earlier_.push_back(standing_.version);
  standing_ = {std::make_shared<const Version>(std::move(version)), head};
}

// A reused id starts with nothing, and a suspension ends what was only offered.
void Transaction::follow_in_rows(const Outcome& outcome) {
  const engine::State& before = outcome.before.state();
  for (const model::Edit& edit : outcome.edits) {
    if (!edit.after.empty()) continue;
    if (edit.kind == RecordKind::kToken) remove(kTokenUseRow, edit.key);
    if (edit.kind == RecordKind::kEntity && edit.key != model::kRootRef)
      writer().remove_rows_of(edit.key);
  }
  if (!Suspensions(before, state(), outcome.edits).concern_people) return;
  for (const store::AccountRow& row : reader().provisional_rows()) {
    if (is_suspended(state(), row.owner)) remove(row.kind, row.key);
  }
}

}  // namespace ambit::service
