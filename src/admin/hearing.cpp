#include "admin/hearing.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/change/apply.h"
#include "engine/change/stored.h"
#include "model/relocate.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using model::quote;

std::string sentence_of(std::string message) {
  if (message.front() >= 'a' && message.front() <= 'z') message.front() -= 'a' - 'A';
  return message + ".";
}

}  // namespace

Hearing::Hearing(const engine::State& old, model::Change& asked, const Caller& asker,
                 const Surroundings& around)
    : before(old),
      change(asked),
      caller(asker),
      surroundings(around),
      diagnostics(asked.diagnostics),
      roles(old.roles),
      standing_(std::in_place, old, asker, around.now),
      deed_("make a change"),
      at_{diagnostics.add_file("the change")} {
  if (!caller.is_operator) diagnostics.be_discreet();
}

void Hearing::admit(const model::Patch& patch) {
  model::Diagnostics remarks = diagnostics;
  std::shared_ptr<const engine::State> next = engine::apply(state(), patch, remarks);
  const model::Facts& facts = patch.put.facts;
  if (!patch.put.types.empty() || !remarks.sorted().empty()) admitted_.reset();
  if (admitted_) *admitted_ += facts.entities.size() + facts.grants.size() + facts.rules.size();
  standing_.emplace(*next, caller, surroundings.now);
  judged_ = std::move(next);
}

std::shared_ptr<const engine::State> Hearing::outcome() {
  // A change that only creates has been applied already.
  if (judged_ && admitted_ == draft.age()) return judged_;
  return engine::apply(before, draft.patch(), diagnostics);
}

std::shared_ptr<const engine::State> Hearing::interim() const {
  model::Patch patch = draft.patch();
  patch.put.types.clear();
  patch.remove.types.clear();
  patch.remove.roles.clear();
  patch.remove.facts.entities.clear();
  model::Diagnostics ignored = diagnostics;
  ignored.be_discreet();
  return engine::apply(before, patch, ignored);
}

model::EntityRecord Hearing::current(const engine::State& where, EntityId id) {
  const auto* drafted = draft.find<model::EntityRecord>(where.ref(id).to_string());
  if (drafted && !drafted->removed) return drafted->record;
  return model::adopted(engine::stored_record(where, id), diagnostics);
}

void Hearing::turn_to(std::string deed, model::Position at) {
  deed_ = std::move(deed);
  at_ = at;
}

void Hearing::require(std::string_view action, EntityId id) const {
  if (caller.is_operator || standing().may(action, id)) return;
  forbid(fmt::format("`{}` on {}", action, quoted(id)), id);
}

EntityId Hearing::stored(const model::Text& ref) const {
  const EntityId id = state().find(ref.value);
  if (id == kNoEntity) absent(ref);
  return id;
}

void Hearing::forbid(const std::string& lack, EntityId place) const {
  throw Refusal::forbidden(logged(details(at_, "", ""), "that takes " + lack, place));
}

void Hearing::absent(const model::Text& ref) const {
  const Ref parts(ref.value);
  const model::TypeId type = state().schema->find(parts.type);
  if (type == model::kNoType || model::id_fault(parts.id)) {
    invalid(ref.at, quote(ref.value) + " is not the ref of an entity",
            "write one of the model's types, a colon and an id of 1 to 1,024 bytes");
  }
  if (caller.is_operator || standing().reads_all(type)) {
    invalid(ref.at, quote(ref.value) + " does not exist", "check the id, or create it first");
  }
  throw Refusal::forbidden(
      logged(details(at_, "", ""), quote(ref.value) + " does not exist", kNoEntity));
}

void Hearing::invalid(model::Position at, const std::string& message, std::string help) const {
  throw Refusal(Refusal::Kind::kInvalid, "invalid_change", sentence_of(message),
                details(at, message, std::move(help)));
}

void Hearing::conflict(const char* code, const std::string& message, std::string help,
                       EntityId place) const {
  throw Refusal(Refusal::Kind::kConflict, code, sentence_of(message),
                logged(details(at_, message, std::move(help)), message, place));
}

void Hearing::refuse_if_failed() const {
  if (!diagnostics.failed()) return;
  std::vector<Diagnostic> faults = diagnostics.sorted();
  std::erase_if(faults, [](const Diagnostic& fault) { return fault.severity != Severity::kError; });
  const Diagnostic& first = faults.front();
  const std::string sentence = sentence_of(first.line == 0 && !first.file.empty()
                                               ? fmt::format("{}: {}", first.file, first.message)
                                               : first.message);
  if (diagnostics.has_only_conflicts())
    throw Refusal(Refusal::Kind::kConflict, "conflict", sentence, {std::move(faults)});
  throw Refusal(Refusal::Kind::kInvalid, "invalid_change", sentence, {std::move(faults)});
}

std::string Hearing::quoted(EntityId id) const { return quote(state().ref(id).to_string()); }

Refusal::Details Hearing::details(model::Position at, const std::string& message,
                                  std::string help) const {
  Refusal::Details made;
  made.faults.push_back({Severity::kError, diagnostics.where({at.file}), at.line, at.column,
                         message, std::move(help)});
  return made;
}

Refusal::Details Hearing::logged(Refusal::Details details, const std::string& cause,
                                 EntityId place) const {
  if (place == kNoEntity)
    place = standing().subject().known() ? standing().subject().id() : engine::kRoot;
  // What the change would have created has no log.
  while (is_new(place)) place = state().entities[place].parent;
  details.attempt = fmt::format("{}: {}", deed_, cause);
  details.scopes = audit_scopes(state(), place);
  return details;
}

}  // namespace ambit::admin
