#include "engine/filter/columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::quote;

// `could_be` holds the types that the column could name.
Term entity_term(const model::Schema& schema, const Column& column, model::TypeSet could_be,
                 std::string_view role, Term::Kind kind_of_refs) {
  check_column_name(column.name);
  if (column.refs) return {column.name, kind_of_refs};
  if (!column.type.empty()) {
    const TypeId named = schema.find(column.type);
    if (named == model::kNoType || !could_be[named]) {
      throw FilterError(
          fmt::format("the column for {} cannot hold ids of type {}; it could name {}", role,
                      quote(column.type), schema.describe(could_be)));
    }
    could_be = model::TypeSet().set(named);
  }
  for (const model::Type& type : schema.types()) {
    if (could_be.count() == 1 && could_be[type.id])
      return {column.name, Term::Kind::kId, type.name + ":"};
  }
  throw FilterError(
      fmt::format("the column {} for {} could hold ids of several types; give its `type`, or set "
                  "`refs` if it holds `type:id`",
                  quote(column.name), role));
}

model::TypeSet types_where(const model::Schema& schema, bool principals_only) {
  model::TypeSet set;
  for (const model::Type& type : schema.types()) set[type.id] = type.principal || !principals_only;
  return set;
}

Term attribute_term(const model::Schema& schema, const model::Attribute& attribute,
                    const Column& column) {
  check_column_name(column.name);
  switch (attribute.kind) {
    case model::Kind::kString:
      return {column.name, Term::Kind::kString};
    case model::Kind::kNumber:
      return {column.name, Term::Kind::kNumber};
    case model::Kind::kBool:
      return {column.name, Term::Kind::kBool};
    case model::Kind::kList:
      return {column.name, Term::Kind::kList};
    case model::Kind::kRef:
      break;
  }
  return entity_term(schema, column,
                     attribute.to == model::kNoType ? types_where(schema, false)
                                                    : model::TypeSet().set(attribute.to),
                     quote(attribute.name), Term::Kind::kRef);
}

}  // namespace

void check_column_name(const std::string& name) {
  constexpr std::size_t kLongestPart = 63;
  const auto plain = [](char c) {
    return c == '_' || (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z');
  };
  std::size_t parts = 0;
  for (std::size_t start = 0; start <= name.size(); ++parts) {
    const std::string_view part =
        std::string_view(name).substr(start, name.find('.', start) - start);
    if (parts == 3 || part.empty() || part.size() > kLongestPart ||
        !std::ranges::all_of(part, plain)) {
      throw FilterError(
          fmt::format("{} is not a column's name; write `column` or `table.column`, each of up to "
                      "63 letters, digits and `_`",
                      quote(name)));
    }
    start += part.size() + 1;
  }
}

Columns::Columns(const model::Schema& schema, const model::Type& type, const Mapping& mapping) {
  const auto only = [](TypeId one) { return model::TypeSet().set(one); };
  if (mapping.id) id = entity_term(schema, *mapping.id, only(type.id), "`id`", Term::Kind::kId);
  if (mapping.created_by) {
    const bool typed = !mapping.created_by->type.empty();
    created_by = entity_term(schema, *mapping.created_by, types_where(schema, !typed),
                             "`created_by`", Term::Kind::kRef);
  }
  for (const auto& [name, column] : mapping.ancestors) {
    const TypeId above = schema.find(name);
    if (above == model::kNoType || above == model::kPlatform || !schema[above].beneath[type.id]) {
      model::TypeSet possible;
      for (const model::Type& other : schema.types())
        possible[other.id] = other.id != model::kPlatform && other.beneath[type.id];
      throw FilterError(fmt::format("`ancestors` names {}, but a {} can be beneath only {}",
                                    quote(name), quote(type.name), schema.describe(possible)));
    }
    ancestors[above] = entity_term(schema, column, only(above), quote(name), Term::Kind::kId);
  }
  for (const auto& [name, column] : mapping.attrs) {
    const std::uint32_t number = type.attribute_names.find(name);
    if (number == model::NameTable::kMissing) {
      throw FilterError(fmt::format("type {} has no attribute {}; {}", quote(type.name),
                                    quote(name),
                                    model::Suggestion(name)
                                        .among(type.attribute_names.names())
                                        .help_or_list("remove it from `attrs`")));
    }
    attrs[number] = attribute_term(schema, type.attributes[number], column);
  }

  // With one type of parent, its column as an ancestor and the parent's column are the same.
  const model::TypeSet parents = model::TypeSet(type.parents).reset(model::kPlatform);
  if (mapping.parent) {
    parent = entity_term(schema, *mapping.parent, parents.any() ? parents : type.parents,
                         "`parent`", Term::Kind::kId);
  }
  for (const model::Type& above : schema.types()) {
    if (parents != only(above.id) || parent || !ancestor(above.id)) continue;
    parent = *ancestor(above.id);
  }
}

const Term* Columns::ancestor(TypeId type) const {
  const auto found = ancestors.find(type);
  return found == ancestors.end() ? nullptr : &found->second;
}

Predicate is_null(const Term& term) {
  return Predicate::test(Filter::Op::kIsNull, {term.column, term.kind});
}

Predicate is_among(Term term, std::vector<Value> values, bool wanted) {
  if (!term.prefix.empty()) {
    std::vector<Value> ids;
    for (const Value& value : values) {
      const std::string* ref = value.if_string();
      if (ref && ref->size() > term.prefix.size() && ref->starts_with(term.prefix))
        ids.emplace_back(ref->substr(term.prefix.size()));
    }
    // An empty id makes no ref, so it is no other value either.
    if (!wanted) ids.emplace_back("");
    values = std::move(ids);
    term.prefix.clear();
  }
  return Predicate::test(wanted ? Filter::Op::kIn : Filter::Op::kNotIn, std::move(term),
                         std::move(values));
}

}  // namespace ambit::engine
