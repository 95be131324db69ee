#include "accounts/support/access.h"

#include <algorithm>
#include <map>

#include "accounts/failure.h"
#include "documents/stored_reader.h"
#include "engine/change/stored.h"
#include "model/record_text.h"
#include "model/relocate.h"
#include "model/text.h"
#include "service/judgement.h"
#include "service/log_pages.h"
#include "service/stretch.h"

namespace ambit::accounts {
namespace {

using model::GrantRecord;
using service::Transaction;

GrantRecord support_grant(const engine::State& state, const Pass& pass) {
  GrantRecord record;
  record.to.value = pass.holder;
  record.role.value = state.type_of(state.find(pass.scope)).support_role;
  record.at.value = pass.scope;
  return record;
}

std::optional<GrantRecord> as_stored(const engine::State& state, const GrantRecord& record) {
  const std::optional<engine::Grant> grant = engine::find_grant(state, record);
  return grant ? std::optional(engine::stored_record(state, *grant)) : std::nullopt;
}

// Until when the holder's open passes of that kind last. Time::min() if they have none.
Time end_of_passes(Transaction& transaction, const Pass& like, Pass::Kind kind) {
  Time end = Time::min();
  for (const Pass& pass : Pass::all(transaction.reader(), kind, like.scope)) {
    if (pass.holder == like.holder && pass.holder_born == like.holder_born &&
        pass.state_at(transaction.now()) == Pass::State::kOpen)
      end = std::max(end, pass.expires);
  }
  return end;
}

// Saves the pass, and returns the end of all its holder's.
Time settle(Transaction& transaction, const Pass& pass) {
  pass.save(transaction);
  const Time emergency = end_of_passes(transaction, pass, Pass::Kind::kEmergency);
  const std::string key = service::appointing_key(pass.scope, pass.holder);
  transaction.remove(service::kAppointingRow, key);
  if (emergency != Time::min())
    transaction.put({std::string(service::kAppointingRow), key, pass.scope, "{}", emergency});
  return std::max(emergency, end_of_passes(transaction, pass, Pass::Kind::kSupportToken));
}

// Those that the holder wrote in the scope, and that nobody has extended since. An older one has
// run out by now, since no pass lasts longer.
std::map<std::string, GrantRecord> grants_made_by(Transaction& transaction, const Pass& pass) {
  service::AuditQuery query{.scope = pass.scope,
                            .actor = pass.holder,
                            .kind = model::RecordKind::kGrant,
                            .since = transaction.now() - kLongestAccess,
                            .limit = service::kPageRows};
  std::map<std::string, GrantRecord> grants;
  do {
    const service::LogPage page = service::read_audit(transaction.reader(), query);
    for (const service::Entry& entry : page.entries) {
      for (const model::Edit& edit : entry.edits) {
        if (edit.after.empty()) continue;
        model::Records records;
        model::Diagnostics diagnostics;
        documents::StoredReader reader(records, diagnostics, "the log");
        reader.add(edit.kind, edit.key, edit.after);
        reader.finish();
        service::require_valid(diagnostics);
        const GrantRecord& written = records.facts.grants.at(0);
        const std::optional<GrantRecord> stored = as_stored(transaction.state(), written);
        if (stored && stored->until && written.until && *stored->until <= *written.until)
          grants.emplace(edit.key, *stored);
      }
    }
    query.cursor = page.next;
  } while (!query.cursor.empty());
  return grants;
}

// Time::min() removes the grant.
void set_end(model::Change& change, model::Position at, GrantRecord record, Time end) {
  model::relocate(record, at);
  if (end == Time::min()) return change.remove.grants.push_back(std::move(record));
  record.until = end;
  change.put.grants.push_back({std::move(record), model::FieldSet().add("until")});
}

// The new grant would otherwise bring them back.
void end_lost_passes(Transaction& transaction, const Pass& opening) {
  for (const Pass::Kind kind : {Pass::Kind::kSupportToken, Pass::Kind::kEmergency}) {
    for (Pass& pass : Pass::all(transaction.reader(), kind, opening.scope)) {
      if (pass.holder == opening.holder &&
          has_lost_grant(transaction.state(), pass, transaction.now()))
        end_access(transaction, pass, std::string(service::kServer));
    }
  }
}

}  // namespace

bool has_lost_grant(const engine::State& state, const Pass& pass, Time now) {
  return pass.state_at(now) == Pass::State::kOpen && state.find(pass.scope) != engine::kNoEntity &&
         !engine::find_grant(state, support_grant(state, pass));
}

void open_access(Transaction& transaction, Pass& pass, const std::string& actor) {
  end_lost_passes(transaction, pass);
  const engine::State& state = transaction.state();
  const GrantRecord record = support_grant(state, pass);
  if (record.role.value.empty())
    throw conflict("conflict", model::quote(pass.scope) + " no longer has a `support_role`.");
  pass.state = Pass::State::kOpen;
  const Time end = settle(transaction, pass);
  const std::optional<GrantRecord> stored = as_stored(state, record);
  if (stored && stored->until.value_or(Time::max()) >= end) return;
  model::Change change;
  const model::Position at{change.diagnostics.add_file("support access")};
  set_end(change, at, record, end);
  // With `one_role`, a grant that has run out would stand in its way.
  const engine::EntityId scope = state.find(pass.scope);
  if (state.type_of(scope).one_role) {
    for (const engine::Grant& grant : engine::grants_at(state, scope)) {
      const GrantRecord other = engine::stored_record(state, grant);
      if (other.to.value == pass.holder && other.role.value != record.role.value && other.until &&
          *other.until <= transaction.now())
        set_end(change, at, other, Time::min());
    }
  }
  transaction.change(std::move(change), admin::Caller::on_behalf_of(actor));
}

void end_access(Transaction& transaction, Pass& pass, const std::string& actor) {
  const bool was_open = pass.state_at(transaction.now()) == Pass::State::kOpen;
  pass.state = Pass::State::kEnded;
  if (!was_open) return pass.save(transaction);
  const Time end = settle(transaction, pass);
  std::map<std::string, GrantRecord> grants = grants_made_by(transaction, pass);
  // One that lasts longer rests on some other right of theirs, or is an appointment.
  std::erase_if(grants, [&](const auto& grant) {
    return grant.second.until.value_or(Time::max()) > pass.expires;
  });
  if (const auto own = as_stored(transaction.state(), support_grant(transaction.state(), pass)))
    grants.emplace(model::key_of(*own), *own);
  model::Change change;
  const model::Position at{change.diagnostics.add_file("support access")};
  for (const auto& [key, grant] : grants) {
    if (grant.until.value_or(Time::max()) > end) set_end(change, at, grant, end);
  }
  transaction.change(std::move(change), admin::Caller::on_behalf_of(actor));
}

}  // namespace ambit::accounts
