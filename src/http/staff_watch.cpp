#include "http/staff_watch.h"

#include <fmt/format.h>

#include <algorithm>

#include "admin/people.h"
#include "admin/reads/onlooker.h"
#include "admin/reads/territory.h"
#include "admin/rights/places.h"
#include "http/target.h"
#include "model/text.h"

namespace ambit::http {
namespace {

using engine::EntityId;
using engine::kNoEntity;

// In one entry, which counts the rest.
constexpr std::size_t kNamedRefs = 100;

bool claims_admin_area(const ambit::Request& request) {
  const Value* flag = request.given.context ? request.given.context->find("admin_area") : nullptr;
  return flag && *flag == Value(true);
}

}  // namespace

StaffWatch::StaffWatch(const Snapshot& snapshot, const admin::Caller& caller)
    : snapshot_(snapshot),
      state_(snapshot.state()),
      caller_(caller),
      has_seals_(std::ranges::any_of(state_.schema->types(), &model::Type::sealed)) {}

bool StaffWatch::is_staff(Ref ref) const {
  return has_seals_ && admin::is_staff(state_, state_.find(ref));
}

void StaffWatch::note_decision(const ambit::Request& request, const Decision* decision) {
  note_decision(request, decision, admin::place_of(state_, request.resource, {}, request.given));
}

void StaffWatch::note_decision(const ambit::Request& request, const Decision* decision,
                               EntityId place) {
  is_told_ = true;
  if (!is_staff(decision ? request.subject : Ref(caller_.ref))) return;
  const std::string actor = decision ? request.subject.to_string() : caller_.ref;
  if (admin::seal_over(state_, place) == kNoEntity) return;
  std::string detail = fmt::format("{} on {}", model::quote(request.action),
                                   model::quote(request.resource.to_string()));
  if (!decision) detail += ", asked about " + model::quote(request.subject.to_string());
  if (actor != caller_.ref) detail += ", asked by " + model::quote(caller_.ref);
  events_.push_back({"staff_access",
                     actor,
                     {state_.ref(place).to_string()},
                     std::move(detail),
                     decision && decision->allowed() ? "" : "forbidden",
                     actor != caller_.ref && claims_admin_area(request)});
}

void StaffWatch::note_subject(const ambit::Request& request) {
  if (request.subject == Ref(caller_.ref) || !is_staff(request.subject)) return;
  actor_ = request.subject.to_string();
  admin_area_ = claims_admin_area(request);
}

void StaffWatch::note_change(const std::vector<model::Edit>& edits) {
  for (const model::Edit& edit : edits) changed_.insert(edit.scopes.begin(), edit.scopes.end());
}

void StaffWatch::note_table(const model::Change& change) {
  if (!is_staff(caller_.ref)) return;
  for (const auto& put : change.put.entities)
    words_.insert({put.record.id.value, put.record.parent.value_or(model::Text()).value});
  for (const auto& put : change.put.grants)
    words_.insert({put.record.to.value, put.record.at.value});
  for (const auto& put : change.put.memberships) words_.insert({put.group.value, put.member.value});
}

// A service that the operator trusts with every decision is not making attempts of its own.
bool StaffWatch::is_watching_caller(const Route& route) const {
  return is_staff(caller_.ref) &&
         (route.access != Access::kCaller ||
          !admin::Onlooker(snapshot_, caller_, now()).may("decide", engine::kRoot));
}

bool StaffWatch::answers_for(EntityId seal) const {
  const admin::Onlooker caller(snapshot_, caller_, now());
  return caller.may("decide", engine::kRoot) ||
         std::ranges::any_of(caller.scopes_with("decide"), [&](EntityId scope) {
           return admin::are_in_line(state_, scope, seal);
         });
}

void StaffWatch::add_ref(Touched& touched, Ref ref, bool only_inside) const {
  const EntityId id = state_.find(ref);
  const EntityId seal = admin::seal_over(state_, id);
  if (seal != kNoEntity && (seal != id || !only_inside)) touched[seal].insert(ref.to_string());
}

void StaffWatch::add_word(Touched& touched, std::string_view word, bool only_inside) const {
  add_ref(touched, word, only_inside);
  if (word.find('@') == std::string_view::npos) return;
  for (const model::Type& type : state_.schema->types()) {
    const EntityId id = admin::is_person(type) ? admin::find_person(state_, type, word) : kNoEntity;
    if (id != kNoEntity) add_ref(touched, state_.ref(id), only_inside);
  }
}

void StaffWatch::add_json(Touched& touched, Json value, bool only_inside) const {
  std::string_view text;
  std::string_view type;
  JsonArray array;
  JsonObject object;
  if (value.get(text) == simdjson::SUCCESS) {
    add_word(touched, text, only_inside);
  } else if (value.get(array) == simdjson::SUCCESS) {
    for (const Json item : array) add_json(touched, item, only_inside);
  } else if (value.get(object) == simdjson::SUCCESS) {
    if (object.at_key("type").get(type) == simdjson::SUCCESS &&
        object.at_key("id").get(text) == simdjson::SUCCESS)
      add_ref(touched, {type, text}, only_inside);
    add_members(touched, object, only_inside);
  }
}

void StaffWatch::add_body(Touched& touched, std::string_view body, bool only_inside) const {
  if (const std::optional<JsonObject> object = find_json_body(body))
    add_members(touched, *object, only_inside);
}

// To see who made a record is not to touch that person.
void StaffWatch::add_members(Touched& touched, JsonObject object, bool only_inside) const {
  for (const auto member : object) {
    if (member.key != "created_by") add_json(touched, member.value, only_inside);
  }
}

void StaffWatch::search(const Call& call, const Response& response) {
  if (is_told_) return;
  // A question that was refused was the caller's attempt, whomever it was about.
  if (response.status != Status::kOk) actor_.clear();
  if (actor_.empty() && is_watching_caller(call.route)) {
    actor_ = caller_.ref;
    admin_area_ = call.route.is_of_admin_area();
  }
  if (actor_.empty()) return;
  Touched touched;
  for (const std::string& word : words_of(call.request)) add_word(touched, word, false);
  for (const std::string& word : words_) add_word(touched, word, false);
  add_body(touched, call.request.body, false);
  // A list of the scopes themselves is the platform's own business.
  add_body(touched, response.body, true);
  for (const auto& [seal, refs] : touched) {
    // Whoever asks on their behalf writes only into logs of scopes that they answer for.
    if (changed_.contains(state_.ref(seal).to_string()) ||
        (actor_ != caller_.ref && !answers_for(seal)))
      continue;
    service::Event event{.name = "staff_access",
                         .actor = actor_,
                         .about = {refs.begin(), refs.end()},
                         .detail = fmt::format("{} {} answered {}", call.route.method,
                                               call.route.path, static_cast<int>(response.status)),
                         .refusal = response.status == Status::kForbidden ? "forbidden" : "",
                         .admin_area = admin_area_};
    if (actor_ != caller_.ref) event.detail += ", asked by " + model::quote(caller_.ref);
    if (refs.size() > kNamedRefs) {
      event.about.resize(kNamedRefs);
      event.detail += fmt::format(", with {} entities", refs.size());
    }
    events_.push_back(std::move(event));
  }
}

void StaffWatch::write(service::Node& node) const {
  node.transact({}, [&](service::Transaction& transaction) {
    for (const service::Event& event : events_) transaction.record(event);
  });
}

}  // namespace ambit::http
