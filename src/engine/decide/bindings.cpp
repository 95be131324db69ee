#include "engine/decide/bindings.h"

namespace ambit::engine {
namespace {

using model::Name;
using model::Operand;
using model::Spelling;

const Value* find(const Properties* properties, std::string_view name) noexcept {
  return properties ? properties->find(name) : nullptr;
}

Operand ref_of(const State& state, EntityId id) noexcept {
  if (id == kNoEntity) return {};
  return Spelling{state.type_of(id).name, state.entities.id_text(id)};
}

Operand supplied(const Resource& entity, std::string_view name, model::Kind kind) noexcept {
  const Value* value = find(entity.properties, name);
  return value && model::has_kind(*value, kind) ? model::operand_of(value) : Operand();
}

Operand attribute(const State& state, const Resource& entity, std::string_view name) noexcept {
  const std::uint32_t number = entity.type->attribute_names.find(name);
  if (number == model::NameTable::kMissing) return {};
  if (entity.stored != kNoEntity) {
    const std::vector<Value>& stored = state.entities.profile(entity.stored).attrs;
    if (number < stored.size() && !stored[number].is_null()) {
      return model::operand_of(&stored[number]);
    }
  }
  return supplied(entity, name, entity.type->attributes[number].kind);
}

Operand field(const State& state, const Resource& entity, const Name& name) noexcept {
  switch (name.field) {
    case Name::Field::kId:
      return Spelling{{}, entity.id};
    case Name::Field::kRef:
      return Spelling{entity.type->name, entity.id};
    case Name::Field::kParent:
      return ref_of(state, entity.parent);
    case Name::Field::kCreatedBy:
      if (entity.stored == kNoEntity) return supplied(entity, name.key, model::Kind::kRef);
      return ref_of(state, state.entities.profile(entity.stored).created_by);
    case Name::Field::kOther:
      break;
  }
  return attribute(state, entity, name.key);
}

Operand subject_field(const Question& question, const Name& name) noexcept {
  const Subject& subject = question.subject;
  if (subject.known()) {
    return field(question.state,
                 Resource::of(question.state, subject.id(), question.given.subject_properties),
                 name);
  }
  if (name.field == Name::Field::kId) return Spelling{{}, subject.ref().id};
  if (name.field == Name::Field::kRef) return Spelling{subject.ref().type, subject.ref().id};
  return {};
}

}  // namespace

Operand QuestionBindings::look_up(const Name& name) const noexcept {
  switch (name.root) {
    case Name::Root::kSubject:
      return subject_field(question_, name);
    case Name::Root::kResource:
      return field(question_.state, question_.resource, name);
    case Name::Root::kAction:
      if (name.key == "name") {
        return Spelling{{}, question_.resource.type->action_name(question_.action)};
      }
      return model::operand_of(find(question_.given.action_properties, name.key));
    case Name::Root::kContext:
      break;
  }
  return model::operand_of(find(question_.given.context, name.key));
}

bool Question::meets(const model::Condition& condition) const noexcept {
  return model::evaluate(condition.root, QuestionBindings(*this)) == model::Truth::kTrue;
}

}  // namespace ambit::engine
