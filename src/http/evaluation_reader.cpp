#include "http/evaluation_reader.h"

#include <fmt/format.h>

#include "ambit/limits.h"

namespace ambit::http {
namespace {

std::string_view require_text(JsonObject object, Field field, std::size_t most_bytes) {
  return as_text(require_member(object, field), field, most_bytes);
}

}  // namespace

Ref as_ref(Json value, std::string_view key) {
  const JsonObject entity = as_object(value, {"", key});
  return {require_text(entity, {key, "type"}, limits::kNameBytes),
          require_text(entity, {key, "id"}, limits::kIdBytes)};
}

EvaluationReader::EvaluationReader(JsonObject body, Shape shape) {
  for (const auto& [member, side] :
       {std::pair(&subject_, shape.subject), std::pair(&resource_, shape.resource)}) {
    if (side != Side::kEntity) member->read = &EvaluationReader::read_type;
    if (side == Side::kOptionalType) member->shared = Part{};
  }
  if (!shape.has_action) action_.shared = Part{};
  for (Member* member : {&subject_, &action_, &resource_, &context_}) {
    if (member == &action_ && !shape.has_action) continue;
    const std::optional<Json> value = find_member(body, member->key);
    if (!value) continue;
    try {
      member->shared = (this->*member->read)(*value, member->key);
    } catch (const Refusal& fault) {
      member->shared = fault;
    }
  }
}

ambit::Request EvaluationReader::single() { return assemble(std::nullopt); }

ambit::Request EvaluationReader::item(Json item) {
  return assemble(as_object(item, {"", "evaluations[]"}));
}

EvaluationReader::Part EvaluationReader::read_entity(Json value, std::string_view key) {
  return {.ref = as_ref(value, key), .name = {}, .given = read_properties(JsonObject(value), key)};
}

EvaluationReader::Part EvaluationReader::read_type(Json value, std::string_view key) {
  const JsonObject entity = as_object(value, {"", key});
  return {.ref = {require_text(entity, {key, "type"}, limits::kNameBytes), {}},
          .name = {},
          .given = read_properties(entity, key)};
}

EvaluationReader::Part EvaluationReader::read_action(Json value, std::string_view key) {
  const JsonObject action = as_object(value, {"", key});
  return {.ref = {},
          .name = require_text(action, {key, "name"}, limits::kNameBytes),
          .given = read_properties(action, key)};
}

EvaluationReader::Part EvaluationReader::read_context(Json value, std::string_view key) {
  return {.ref = {}, .name = {}, .given = &kept_.emplace_front(as_properties(value, {"", key}))};
}

const WeighedProperties* EvaluationReader::read_properties(JsonObject object,
                                                           std::string_view key) {
  const std::optional<Json> value = find_member(object, "properties");
  return value ? &kept_.emplace_front(as_properties(*value, {key, "properties"})) : nullptr;
}

EvaluationReader::Part EvaluationReader::resolve(const Member& member,
                                                 std::optional<JsonObject> item) {
  // An item's null could mean "the default" or "none". It is read, and so refused, not guessed at.
  Json own;
  if (item && item->at_key(member.key).get(own) == simdjson::SUCCESS) {
    return (this->*member.read)(own, member.key);
  }
  if (const Part* part = std::get_if<Part>(&member.shared)) return *part;
  if (const Refusal* fault = std::get_if<Refusal>(&member.shared)) throw Refusal(*fault);
  throw Refusal(Status::kBadRequest, "missing_field", fmt::format("`{}` is required.", member.key));
}

ambit::Request EvaluationReader::assemble(std::optional<JsonObject> item) {
  const Part subject = resolve(subject_, item);
  const Part action = resolve(action_, item);
  const Part resource = resolve(resource_, item);
  const Part context = resolve(context_, item);
  return {.subject = subject.ref,
          .action = action.name,
          .resource = resource.ref,
          .given = {.context = weigh(context),
                    .subject_properties = weigh(subject),
                    .action_properties = weigh(action),
                    .resource_properties = weigh(resource)}};
}

const Properties* EvaluationReader::weigh(const Part& part) {
  if (part.given == nullptr) return nullptr;
  weight_ += part.given->weight;
  return &part.given->properties;
}

}  // namespace ambit::http
