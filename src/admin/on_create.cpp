#include "admin/on_create.h"

#include <algorithm>
#include <string>
#include <vector>

#include "ambit/request.h"
#include "model/relocate.h"

namespace ambit::admin {
namespace {

using model::Text;

// Calls `visit` with each piece of plain text and each placeholder, in order.
template <typename Visit>
void for_each_piece(std::string_view pattern, Visit visit) {
  while (!pattern.empty()) {
    const std::size_t end = pattern.front() == '$'
                                ? pattern.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 1)
                                : pattern.find('$');
    visit(pattern.substr(0, end));
    pattern.remove_prefix(std::min(end, pattern.size()));
  }
}

class Filler {
 public:
  explicit Filler(const Creation& creation) : creation_(creation) {}

  // In one pass, so that a `$` in an id stays text.
  std::string filled(std::string_view pattern) const {
    std::string text;
    for_each_piece(pattern, [&](std::string_view piece) { text += meaning(piece); });
    return text;
  }
  void fill(Text& text) const { text.value = filled(text.value); }
  void fill(std::optional<Text>& text) const {
    if (text) fill(*text);
  }

  void fill(model::EntityRecord& entity) const {
    fill(entity.id);
    fill(entity.parent);
    fill(entity.created_by);
    entity.name = filled(entity.name);
    for (Text& group : entity.groups) fill(group);
    for (model::AttrValue& attr : entity.attrs) {
      if (attr.value.if_string()) attr.value = filled(*attr.value.if_string());
    }
  }
  void fill(model::GrantRecord& grant) const {
    fill(grant.to);
    fill(grant.at);
  }
  void fill(model::RuleRecord& rule) const {
    fill(rule.at);
    fill(rule.who);
    fill(rule.resource);
  }

 private:
  std::string_view meaning(std::string_view piece) const {
    if (piece == "$self") return creation_.self;
    if (piece == "$id") return Ref(creation_.self).id;
    if (piece == "$scope") return creation_.scope;
    return piece == "$creator" ? creation_.creator : piece;
  }

  const Creation& creation_;
};

bool could_produce(const model::Type& type, std::string_view pattern, std::string_view ref) {
  // The plain text between the parts that vary, each of which is at least one byte.
  std::vector<std::string> fixed(1);
  for_each_piece(pattern, [&](std::string_view piece) {
    if (piece == "$self") fixed.back().append(type.name).append(":");
    if (piece.front() == '$') {
      fixed.emplace_back();
    } else {
      fixed.back() += piece;
    }
  });
  if (!ref.starts_with(fixed.front()) || !ref.ends_with(fixed.back())) return false;
  std::size_t at = fixed.front().size();
  for (std::size_t i = 1; i + 1 < fixed.size(); ++i) {
    at = ref.find(fixed[i], at + 1);
    if (at == std::string_view::npos) return false;
    at += fixed[i].size();
  }
  return at + fixed.back().size() < ref.size();
}

}  // namespace

model::Facts expand_on_create(const model::Type& type, const Creation& creation,
                              model::Diagnostics& diagnostics) {
  if (!type.on_create) return {};
  model::Facts facts = *type.on_create;
  const auto fill_each = [&](auto& records) {
    for (auto& record : records) {
      Filler(creation).fill(record);
      record = model::adopted(std::move(record), diagnostics);
    }
  };
  fill_each(facts.entities);
  fill_each(facts.grants);
  fill_each(facts.rules);
  return facts;
}

bool is_reserved(const model::Schema& schema, std::string_view ref) {
  return std::ranges::any_of(schema.types(), [&](const model::Type& type) {
    return type.on_create &&
           std::ranges::any_of(type.on_create->entities, [&](const model::EntityRecord& entity) {
             return could_produce(type, entity.id.value, ref);
           });
  });
}

}  // namespace ambit::admin
