#include "naive/question.h"

#include "naive/json.h"

namespace ambit::naive {
namespace {

Ref view(const Id& id) { return {id.type, id.id}; }

const Properties* view(const std::optional<Properties>& properties) {
  return properties ? &*properties : nullptr;
}

Circumstances circumstances(const Question& question) {
  return {.context = view(question.context),
          .subject_properties = view(question.subject_properties),
          .action_properties = view(question.action_properties),
          .resource_properties = view(question.resource_properties),
          .time = question.time};
}

std::string party_json(JsonObject party, const std::optional<Properties>& properties) {
  if (properties) party.add("properties", *properties);
  return party.text();
}

JsonObject id_json(const Id& id) {
  JsonObject object;
  object.add("type", id.type);
  object.add("id", id.id);
  return object;
}

}  // namespace

Request Question::request() const {
  return {view(subject), action, view(resource), circumstances(*this)};
}

ListQuery Question::list_query() const {
  return {view(subject), action, resource.type, circumstances(*this)};
}

WhoQuery Question::who_query() const {
  return {subject.type, action, view(resource), circumstances(*this)};
}

std::string Question::to_string() const {
  JsonObject named_action;
  named_action.add("name", action);

  JsonObject object;
  object.add_json("subject", party_json(id_json(subject), subject_properties));
  object.add_json("action", party_json(named_action, action_properties));
  object.add_json("resource", party_json(id_json(resource), resource_properties));
  if (context) object.add("context", *context);
  if (time) object.add("time", format_time(*time));
  return object.text();
}

const Value& property(const std::optional<Properties>& properties, const std::string& name) {
  static const Value kNull;
  const Value* value = properties ? properties->find(name) : nullptr;
  return value ? *value : kNull;
}

}  // namespace ambit::naive
