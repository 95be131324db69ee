#include <array>

#include "documents/readers.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;

constexpr std::array kTypeKeys = {
    "parents"sv,   "actions"sv,         "bundles"sv,      "attrs"sv,      "principal"sv,
    "scope"sv,     "members"sv,         "sealed"sv,       "external"sv,   "one_role"sv,
    "on_create"sv, "cascade_members"sv, "support_role"sv, "admin_role"sv, "presentation"sv,
    "topics"sv,    "routes"sv};
constexpr std::array kAttributeKeys = {"kind"sv,      "required"sv, "unique"sv,
                                       "protected"sv, "to"sv,       "same_parent"sv};
constexpr std::array kOnCreateKeys = {"entities"sv, "grants"sv, "rules"sv};

std::optional<model::AttrRecord> read_attribute(model::Text name, const Field& body) {
  model::AttrRecord attribute;
  attribute.name = std::move(name);
  Field kind = body;
  if (body.is(Node::Kind::kMap)) {
    const Fields fields(body, "an attribute", kAttributeKeys);
    kind = fields.required("kind");
    attribute.required = fields["required"].flag();
    attribute.unique = fields["unique"].flag();
    attribute.is_protected = fields["protected"].flag();
    attribute.same_parent = fields["same_parent"].flag();
    attribute.to = fields["to"].text();
  }
  const std::optional<std::size_t> index = kind.choice({"string", "number", "bool", "list", "ref"});
  if (!index) {
    body.diagnostics().set_aside(attribute.name.value);
    return std::nullopt;
  }
  attribute.kind = static_cast<model::Kind>(*index);
  return attribute;
}

std::vector<model::PatternRecord> read_patterns(const Field& map) {
  std::vector<model::PatternRecord> records;
  for (auto& [pattern, verbs] : map.entries()) {
    model::PatternRecord record{std::move(pattern), {}};
    bool is_whole = verbs.is(Node::Kind::kMap);
    for (auto& [verb, field] : verbs.entries()) {
      std::optional<model::Text> action = field.text();
      is_whole = is_whole && action;
      if (action) record.verbs.push_back({std::move(verb), std::move(*action)});
    }
    if (is_whole) records.push_back(std::move(record));
  }
  return records;
}

model::TypeRecord read_type(model::Text name, const Field& body) {
  const Fields fields(body.or_absent_if_null(), "a type", kTypeKeys);
  model::TypeRecord type;
  type.name = std::move(name);
  type.principal = fields["principal"].flag();
  type.scope = fields["scope"].flag();
  type.sealed = fields["sealed"].flag();
  type.external = fields["external"].flag();
  type.one_role = fields["one_role"].flag();
  type.cascade_members = fields["cascade_members"].flag();
  if (fields["parents"]) type.parents = fields["parents"].texts();
  if (fields["members"]) type.members = fields["members"].texts();
  type.actions = fields["actions"].texts();
  for (auto& [bundle, actions] : fields["bundles"].entries()) {
    type.bundles.push_back({std::move(bundle), actions.texts()});
  }
  for (auto& [attribute, options] : fields["attrs"].entries()) {
    if (auto record = read_attribute(std::move(attribute), options)) {
      type.attrs.push_back(std::move(*record));
    }
  }
  type.support_role = fields["support_role"].text();
  type.admin_role = fields["admin_role"].text();
  type.topics = read_patterns(fields["topics"]);
  type.routes = read_patterns(fields["routes"]);
  type.presentation =
      read_type_presentation(fields["presentation"], type.scope || type.name.value == "platform");
  if (fields["on_create"]) {
    read_facts(Fields(fields["on_create"], "`on_create`", kOnCreateKeys), type.on_create.emplace());
  }
  return type;
}

}  // namespace

void read_types(const Field& map, std::vector<model::TypeRecord>& types) {
  for (auto& [name, body] : map.entries()) types.push_back(read_type(std::move(name), body));
}

}  // namespace ambit::documents
