#include "queries/rows.h"

#include <fmt/format.h>

#include <array>

namespace ambit::testing {
namespace {

using engine::EntityId;
using engine::kNoEntity;
using Sort = Row::Sort;

void collect(const model::Expression& expression, std::vector<Value>& pool) {
  pool.push_back(expression.literal);
  if (const Value::List* list = expression.literal.if_list())
    pool.insert(pool.end(), list->begin(), list->end());
  for (const model::Expression& operand : expression.operands) collect(operand, pool);
}

std::vector<Value> pool_of(const engine::State& state) {
  std::vector<Value> pool = {"",   "A",   "a", "%", "é", "no-colon",    ":",
                             true, false, 0,   -1,  2.5, Value::List{}, Value::List{"a", 1}};
  for (model::RoleId id = 0; id < state.roles->size(); ++id) {
    if ((*state.roles)[id].when) collect((*state.roles)[id].when->root, pool);
    for (const model::Permission& permission : (*state.roles)[id].permissions) {
      if (permission.when) collect(permission.when->root, pool);
    }
  }
  for (EntityId id = 0; id < state.entities.size(); ++id) {
    const std::vector<Value>& stored = state.entities.profile(id).attrs;
    pool.insert(pool.end(), stored.begin(), stored.end());
    if (state.type_of(id).principal) pool.emplace_back(state.ref(id).to_string());
  }
  return pool;
}

}  // namespace

Table::Table(const engine::State& state, const model::Type& type, naive::Random& random)
    : state_(state), type_(type), pool_(pool_of(state)) {
  for (const model::Type& above : state.schema->types()) {
    if (above.id != model::kPlatform && above.beneath[type.id]) above_.push_back(&above);
  }
  std::vector<EntityId> parents;
  for (EntityId id = 0; id < state.entities.size(); ++id) {
    if (type.parents[state.entities[id].type]) parents.push_back(id);
  }
  for (EntityId id = 0; id < state.entities.size(); ++id) {
    if (state.entities[id].type != type.id) continue;
    const std::string text(state.entities.id_text(id));
    add(Sort::kMirror, text, state.entities[id].parent, random);
    if (rows.size() < 40 && !parents.empty()) add(Sort::kStale, text, random.pick(parents), random);
  }
  const std::vector<std::string> awkward = {
      "'; DROP TABLE host; --", "a:b", "\"", "\\", "$1", "?", "🔧", "%", " "};
  for (const EntityId parent : random.some(parents, 40, 40)) {
    for (int i = 0; i < 2; ++i)
      add(Sort::kUnstored, fmt::format("{}{}", random.pick(awkward), rows.size()), parent, random);
  }
  if (parents.empty()) return;
  for (const auto& id : std::vector<std::optional<std::string>>{std::nullopt, "", "*"})
    add(Sort::kNoId, id, random.pick(parents), random);
  if (!type.parents[model::kPlatform]) add(Sort::kNoParent, "orphan", engine::kRoot, random);
}

void Table::add(Sort sort, std::optional<std::string> id, EntityId parent, naive::Random& random) {
  const auto draw = [&](model::Kind kind) {
    for (std::size_t tries = random.percent(20) ? 0 : 200; tries > 0; --tries) {
      const Value& value = random.pick(pool_);
      // Now and then, one that only looks like the kind.
      const bool lookalike = (kind == model::Kind::kRef && value.if_string()) ||
                             (kind == model::Kind::kList && value.if_list());
      if (model::has_kind(value, kind) || (lookalike && random.percent(10))) return value;
    }
    return Value();
  };
  Row row{sort, std::move(id), parent, {{"created_by", draw(model::Kind::kRef)}}};
  if (parent != kNoEntity && parent != engine::kRoot)
    row.properties.set("parent", state_.ref(parent).to_string());
  for (const model::Attribute& attribute : type_.attributes)
    row.properties.set(attribute.name, draw(attribute.kind));
  if (sort == Sort::kMirror) {
    const engine::Profile& stored =
        state_.entities.profile(state_.entities.find(type_.id, *row.id));
    row.properties.set("created_by", stored.created_by == kNoEntity
                                         ? Value()
                                         : state_.ref(stored.created_by).to_string());
    for (std::size_t i = 0; i < stored.attrs.size(); ++i) {
      if (!stored.attrs[i].is_null()) row.properties.set(type_.attributes[i].name, stored.attrs[i]);
    }
  }
  rows.push_back(std::move(row));
}

Value::List Table::cells(const Row& row, Dialect dialect) const {
  const Value* parent = row.properties.find("parent");
  Value::List cells = {row.id ? Value(*row.id) : Value(), parent ? *parent : Value(),
                       *row.properties.find("created_by")};
  for (const model::Type* above : above_) {
    EntityId id = row.parent;
    while (id != kNoEntity && state_.entities[id].type != above->id)
      id = state_.entities[id].parent;
    cells.push_back(id == kNoEntity ? Value() : Value(state_.entities.id_text(id)));
  }
  for (const model::Attribute& attribute : type_.attributes) {
    const Value& value = *row.properties.find(attribute.name);
    // SQLite takes a value of the wrong kind, which must count as missing.
    const Value wrong = attribute.kind == model::Kind::kString ? Value(7) : Value("seven");
    const bool plant =
        dialect == Dialect::kSqlite && value.is_null() && (&row - rows.data()) % 2 == 0;
    cells.push_back(plant ? wrong : value);
  }
  return cells;
}

void Table::write(Database& database, Dialect dialect) const {
  const bool postgres = dialect == Dialect::kPostgres;
  constexpr std::array kPostgresTypes = {"text", "numeric", "boolean", "jsonb", "text"};
  // Names that are keywords, or columns of json_each; and a collation that ignores case.
  const char* text = postgres ? "text" : "text COLLATE NOCASE";
  std::string columns = fmt::format("n integer, id {0}, parent {0}, \"user\" {0}", text);
  for (const model::Type* above : above_) columns += fmt::format(", above{} {}", above->id, text);
  for (std::size_t i = 0; i < type_.attributes.size(); ++i) {
    columns +=
        fmt::format(", {} {}", i == 0 ? "value" : fmt::format("attr{}", i),
                    postgres ? kPostgresTypes.at(static_cast<std::size_t>(type_.attributes[i].kind))
                             : "COLLATE NOCASE");
  }
  database.run({"DROP TABLE IF EXISTS host"});
  database.run({fmt::format("CREATE TEMP TABLE host ({})", columns)});
  Sql insert;
  for (const Row& row : rows) {
    insert.text += fmt::format("{}({}", insert.text.empty() ? "INSERT INTO host VALUES " : ", ",
                               &row - rows.data());
    for (const Value& cell : cells(row, dialect)) {
      insert.parameters.push_back(cell);
      insert.text += postgres ? fmt::format(", ${}", insert.parameters.size()) : ", ?";
    }
    insert.text += ")";
  }
  if (!rows.empty()) database.run(insert);
}

Mapping Table::full_mapping() const {
  Mapping mapping;
  mapping.id = "host.id";
  mapping.parent = Column("parent", {}, true);
  mapping.created_by = Column("user", {}, true);
  for (const model::Type* above : above_)
    mapping.ancestors.emplace(above->name, fmt::format("above{}", above->id));
  for (std::size_t i = 0; i < type_.attributes.size(); ++i) {
    mapping.attrs.emplace(type_.attributes[i].name,
                          Column(i == 0 ? "value" : fmt::format("attr{}", i), {}, true));
  }
  return mapping;
}

bool Table::admits(const Mapping& mapping, const Row& row) const {
  const bool exact = mapping.id && !mapping.mirrored;
  switch (row.sort) {
    case Sort::kMirror:
      return true;
    case Sort::kStale:
      return exact;
    case Sort::kUnstored:
      return exact || type_.external;
    case Sort::kNoId:
      return mapping.id.has_value();
    case Sort::kNoParent:
      break;
  }
  return mapping.parent.has_value();
}

}  // namespace ambit::testing
