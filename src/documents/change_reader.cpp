#include "documents/change_reader.h"

#include <algorithm>
#include <array>

#include "documents/change_text.h"
#include "documents/readers.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;
using Kind = Node::Kind;
using Keys = std::span<const std::string_view>;

constexpr std::array kChangeKeys = {"put"sv, "delete"sv, "cascade"sv, "dry_run"sv, "if_revision"sv};
constexpr std::array kPartKeys = {"types"sv, "roles"sv,       "entities"sv, "grants"sv,
                                  "rules"sv, "memberships"sv, "tokens"sv};
constexpr std::array kMembershipKeys = {"group"sv, "member"sv};
constexpr std::array kTokenKeys = {"principal"sv, "name"sv, "expires"sv};

// The fields that a null sends back to their default. A grant's `at` is not one: a value that went
// missing in the caller's code must not make a grant at the platform.
constexpr std::array kTypeDefaults = {
    "parents"sv,   "actions"sv,         "bundles"sv,      "attrs"sv,      "principal"sv,
    "scope"sv,     "members"sv,         "sealed"sv,       "external"sv,   "one_role"sv,
    "on_create"sv, "cascade_members"sv, "support_role"sv, "admin_role"sv, "presentation"sv,
    "topics"sv,    "routes"sv};
constexpr std::array kRoleDefaults = {"permissions"sv, "includes"sv, "options"sv, "when"sv,
                                      "unmet"sv,       "at"sv,       "assigns"sv, "min_holders"sv,
                                      "max_holders"sv, "owner"sv,    "name"sv,    "presentation"sv};
constexpr std::array kEntityDefaults = {"parent"sv, "name"sv, "groups"sv, "created_by"sv,
                                        "active"sv, "auto"sv, "ruled"sv};
constexpr std::array kGrantDefaults = {"holding"sv, "with"sv, "without"sv, "until"sv};
constexpr std::array kRuleDefaults = {"holding"sv, "only"sv, "outside"sv};

Node text_node(std::string_view text, model::Position at) {
  return {Kind::kString, at, std::string(text)};
}

Node map_of(Node key, Node value) {
  Node map{Kind::kMap, key.at};
  map.children.push_back(std::move(key));
  map.children.push_back(std::move(value));
  return map;
}

// Of the key at that index. A repeated key is none, so that it gets reported.
bool is_reset(const Node& record, std::size_t index, Keys defaults) {
  const std::string& key = record.children[index].text;
  if (record.children[index + 1].kind != Kind::kNull || std::ranges::count(defaults, key) == 0)
    return false;
  for (std::size_t other = 0; other < record.children.size(); other += 2) {
    if (other != index && record.children[other].text == key) return false;
  }
  return true;
}

// A document would leave these out, and the record readers know only documents.
Node without_nulls(const Node& record, Keys defaults) {
  if (record.kind != Kind::kMap) return record;
  Node kept{Kind::kMap, record.at};
  for (std::size_t i = 0; i < record.children.size(); i += 2) {
    if (is_reset(record, i, defaults)) continue;
    kept.children.push_back(record.children[i]);
    kept.children.push_back(record.children[i + 1]);
  }
  return kept;
}

// For a record that was read without an error, and so has only known keys.
model::FieldSet keys_of(const Node& record) {
  model::FieldSet given;
  for (std::size_t i = 0; i < record.children.size(); i += 2) given.add(record.children[i].text);
  return given;
}

// A bare ref stands for one with no name and the usual life.
model::TokenRequest read_token(const Field& item) {
  if (!item.is(Kind::kMap)) return {item.text().value_or(model::Text())};
  const Fields fields(item, "a token", kTokenKeys);
  return {fields.required("principal").text().value_or(model::Text()),
          fields["name"].text().value_or(model::Text()).value, fields["expires"].time()};
}

class Reader {
 public:
  explicit Reader(model::Change& change) : change_(change), diagnostics_(change.diagnostics) {}

  void read(const Node& root) {
    const Fields top(Field(&root, {}, diagnostics_), "a change", kChangeKeys);
    read_puts(Fields(top["put"].or_absent_if_null(), "`put`", kPartKeys));
    read_removals(Fields(top["delete"].or_absent_if_null(), "`delete`", kPartKeys));
    change_.cascade = top["cascade"].or_absent_if_null().flag();
    change_.dry_run = top["dry_run"].or_absent_if_null().flag();
    if (auto revision = top["if_revision"].or_absent_if_null().text())
      change_.if_revision = std::move(revision->value);
  }

 private:
  void read_puts(const Fields& part) {
    model::Change::Puts& put = change_.put;
    put_named(part["types"], kTypeDefaults, read_types, put.types);
    put_named(part["roles"], kRoleDefaults, read_roles, put.roles);
    for (const Field& item : part["entities"].or_absent_if_null().items()) {
      if (const Node* attrs = find_key(item.node(), "attrs"); attrs && attrs->kind == Kind::kNull) {
        Field(attrs, "attrs", diagnostics_)
            .refuse("a map", "attributes go key by key: set each that should go to null");
      }
      keep(item, read_fact("entities", without_nulls(item.node(), kEntityDefaults)).entities,
           put.entities);
    }
    for (const Field& item : part["grants"].or_absent_if_null().items())
      keep(item, read_grant(item).grants, put.grants);
    for (const Field& item : part["rules"].or_absent_if_null().items())
      keep(item, read_fact("rules", without_nulls(item.node(), kRuleDefaults)).rules, put.rules);
    read_memberships(part["memberships"], put.memberships);
    for (const Field& item : part["tokens"].or_absent_if_null().items())
      put.tokens.push_back(read_token(item));
  }

  void read_removals(const Fields& part) {
    model::Change::Removals& remove = change_.remove;
    remove.types = part["types"].or_absent_if_null().texts();
    remove.roles = part["roles"].or_absent_if_null().texts();
    remove.entities = part["entities"].or_absent_if_null().texts();
    for (const Field& item : part["grants"].or_absent_if_null().items())
      std::ranges::move(read_grant(item).grants, std::back_inserter(remove.grants));
    for (const Field& item : part["rules"].or_absent_if_null().items()) {
      Node rule = without_nulls(item.node(), kRuleDefaults);
      // The reader of rules insists on `actions`, which do not identify one.
      if (rule.kind == Kind::kMap && !find_key(rule, "actions")) {
        rule.children.push_back(text_node("actions", item.at()));
        rule.children.push_back(text_node("all", item.at()));
      }
      std::ranges::move(read_fact("rules", std::move(rule)).rules,
                        std::back_inserter(remove.rules));
    }
    read_memberships(part["memberships"], remove.memberships);
    remove.tokens = part["tokens"].or_absent_if_null().texts();
  }

  model::Facts& read_grant(const Field& item) {
    return read_fact("grants", without_nulls(item.node(), kGrantDefaults));
  }

  // Reads the document that holds just this record. The result is valid until the next call.
  model::Facts& read_fact(std::string_view key, Node record) {
    const model::Position at = record.at;
    Node list{Kind::kList, at};
    list.children.push_back(std::move(record));
    const Node document = map_of(text_node(key, at), std::move(list));
    facts_.entities.clear();
    facts_.grants.clear();
    facts_.rules.clear();
    read_facts(Fields(Field(&document, {}, diagnostics_), "a change", kPartKeys), facts_);
    return facts_;
  }

  template <typename Record>
  void put_named(const Field& map, Keys defaults,
                 void (*read_map)(const Field&, std::vector<Record>&),
                 std::vector<model::Put<Record>>& puts) {
    for (const auto& [name, body] : map.or_absent_if_null().entries()) {
      if (body.is(Kind::kNull)) body.refuse("a map", "to remove it, name it under `delete`");
      const Node one = map_of(text_node(name.value, name.at), without_nulls(body.node(), defaults));
      std::vector<Record> records;
      read_map(Field(&one, {}, diagnostics_), records);
      keep(body, records, puts);
    }
  }

  template <typename Records, typename Puts>
  void keep(const Field& item, Records& records, Puts& puts) const {
    if (diagnostics_.failed()) return;
    puts.push_back({std::move(records.at(0)), keys_of(item.node())});
  }

  template <typename Memberships>
  static void read_memberships(const Field& list, Memberships& memberships) {
    for (const Field& item : list.or_absent_if_null().items()) {
      const Fields fields(item, "a membership", kMembershipKeys);
      std::optional<model::Text> group = fields.required("group").text();
      std::optional<model::Text> member = fields.required("member").text();
      if (group && member) memberships.push_back({std::move(*group), std::move(*member)});
    }
  }

  model::Change& change_;
  model::Diagnostics& diagnostics_;
  model::Facts facts_;
};

}  // namespace

model::Change read_change(std::string json) {
  model::Change change;
  parse_change(std::move(json), change.diagnostics,
               [&](const Node& root) { Reader(change).read(root); });
  if (change.diagnostics.failed()) throw LoadError(change.diagnostics.sorted());
  return change;
}

}  // namespace ambit::documents
