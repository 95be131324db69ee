// What the names in a condition stand for.
#include "naive/hearing.h"

namespace ambit::naive {
namespace {

bool is_of_kind(const Value& value, Kind kind) {
  const auto is_string = [](const Value& item) { return item.if_string() != nullptr; };
  switch (kind) {
    case Kind::kString:
      return is_string(value);
    case Kind::kNumber:
      return value.if_number() != nullptr;
    case Kind::kBool:
      return value.if_bool() != nullptr;
    case Kind::kList:
      return value.if_list() != nullptr && std::ranges::all_of(*value.if_list(), is_string);
    case Kind::kRef:
      return as_ref(value).has_value();
  }
  return false;
}

Value ref_or_missing(const std::optional<Id>& id) { return id ? Value(id->ref()) : Value(); }

Value attribute(const Hearing& hearing, const Entity& entity, const std::string& name,
                const Value& supplied) {
  if (hearing.planted(Fault::kRequestBeatsStored) && entity.attrs.find(name) && !supplied.is_null())
    return supplied;
  if (const Value* stored = entity.attrs.find(name)) return *stored;
  for (const Attribute& declared : type_of(hearing.world, entity).attrs) {
    if (declared.name != name) continue;
    const bool usable =
        is_of_kind(supplied, declared.kind) || hearing.planted(Fault::kWrongKindAccepted);
    return usable ? supplied : Value();
  }
  return hearing.planted(Fault::kUndeclaredAttributeAccepted) ? supplied : Value();
}

// `entity` is null for an unknown subject.
Value field_of(const Hearing& hearing, const Id& id, const Entity* entity, const std::string& field,
               const std::optional<Properties>& properties) {
  if (field == "id") return id.id;
  if (field == "ref") return id.ref();
  if (!entity) return {};
  if (field == "parent") return ref_or_missing(entity->parent);
  const Value& supplied = property(properties, field);
  if (field == "created_by") {
    if (hearing.planted(Fault::kRequestClaimsCreator) && !entity->created_by) {
      return ref_or_missing(as_ref(supplied));
    }
    return ref_or_missing(entity->created_by);
  }
  return attribute(hearing, *entity, field, supplied);
}

}  // namespace

Value value_of(const Hearing& hearing, const Name& name) {
  const Question& asked = hearing.question;
  if (name.holder == "subject") {
    return field_of(hearing, asked.subject, hearing.subject, name.field, asked.subject_properties);
  }
  if (name.holder == "resource") {
    return field_of(hearing, asked.resource, &hearing.resource, name.field,
                    asked.resource_properties);
  }
  if (name.holder == "action") {
    if (name.field == "name") return hearing.action;
    return property(asked.action_properties, name.field);
  }
  return property(asked.context, name.field);
}

}  // namespace ambit::naive
