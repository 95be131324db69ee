#include "naive/documents.h"

#include <array>
#include <span>

#include "naive/json.h"
#include "naive/random.h"

namespace ambit::naive {
namespace {

struct Record {
  std::string section{};
  std::string key{};  // Of a type or a role; the other sections are lists
  std::string json{};
};

// Writes one record at a time.
class RecordWriter {
 public:
  explicit RecordWriter(Random& random) : random_(random) {}

  Record write(const Type& type) {
    JsonObject object;
    object.add_strings("parents", type.parents);
    object.add_strings("actions", type.actions);
    object.add_strings("members", type.members);
    JsonObject bundles;
    for (const Bundle& bundle : type.bundles) bundles.add_strings(bundle.name, bundle.actions);
    if (!type.bundles.empty()) object.add_json("bundles", bundles.text());
    JsonObject attrs;
    for (const Attribute& attribute : type.attrs) attrs.add_json(attribute.name, json(attribute));
    if (!type.attrs.empty()) object.add_json("attrs", attrs.text());
    if (type.name != "platform") {
      add_flag(object, "principal", type.principal);
      add_flag(object, "scope", type.scope);
      add_flag(object, "sealed", type.sealed);
      add_flag(object, "external", type.external);
      add_flag(object, "one_role", type.one_role);
    }
    return {"types", type.name, object.text()};
  }

  Record write(const Entity& entity) {
    JsonObject object;
    object.add("id", entity.id.ref());
    if (entity.parent) add_place(object, "parent", *entity.parent);
    if (random_.percent(20)) object.add("name", "A name");
    Strings groups;
    for (const Id& group : entity.groups) groups.push_back(group.ref());
    object.add_strings("groups", groups);
    if (entity.created_by) object.add("created_by", entity.created_by->ref());
    if (!entity.attrs.entries().empty()) object.add("attrs", entity.attrs);
    object.add_strings("ruled", entity.ruled);
    if (!entity.active || spell_out()) object.add("active", entity.active);
    if (entity.automatic) object.add("auto", true);
    return {"entities", "", object.text()};
  }

  Record write(const Role& role) {
    JsonObject object;
    Strings permissions;
    for (const Permission& permission : role.permissions) permissions.push_back(json(permission));
    if (!permissions.empty()) object.add_json("permissions", json_array(permissions));
    object.add_strings("includes", role.includes);
    object.add_strings("options", role.options);
    object.add_strings("at", role.at);
    add_condition(object, role.when);
    if (!role.unmet.empty()) object.add("unmet", role.unmet);
    if (role.owner) {
      object.add("owner", role.owner->ref());
      object.add("name", "Custom " + role.key);
    }
    return {"roles", role.key, object.text()};
  }

  Record write(const Grant& grant) {
    JsonObject object;
    add_grantee(object, "to", grant.to);
    object.add("role", grant.role);
    add_place(object, "at", grant.at);
    object.add_strings("with", grant.with);
    object.add_strings("without", grant.without);
    if (grant.until) object.add("until", grant.until->text);
    return {"grants", "", object.text()};
  }

  static Record write(const Rule& rule) {
    JsonObject object;
    object.add("at", rule.at.ref());
    object.add("effect", rule.allows ? "allow" : "deny");
    add_grantee(object, "who", rule.who);
    if (!rule.only.empty()) object.add("only", rule.only);
    if (!rule.outside.empty()) object.add("outside", rule.outside);
    add_selection(object, "actions", rule.actions);
    object.add("resource", rule.resource.ref());
    return {"rules", "", object.text()};
  }

 private:
  // Whether to write a default that could be left out.
  bool spell_out() { return random_.percent(25); }

  void add_flag(JsonObject& object, const std::string& key, bool flag) {
    if (flag || spell_out()) object.add(key, flag);
  }

  void add_place(JsonObject& object, const std::string& key, const Id& place) {
    if (place != root_id() || spell_out()) object.add(key, place.ref());
  }

  void add_condition(JsonObject& object, const std::optional<Condition>& when) {
    if (!when) return;
    object.add("when", random_.percent(60) ? minimal_text(*when) : redundant_text(*when, random_));
  }

  static void add_selection(JsonObject& object, const std::string& key,
                            const Selection& selection) {
    if (selection.all) object.add(key, "all");
    object.add_strings(key, selection.names);
  }

  static void add_grantee(JsonObject& object, const std::string& key, const Grantee& grantee) {
    object.add(key, grantee.id ? grantee.id->ref() : "anyone");
    if (!grantee.holding.empty()) object.add("holding", grantee.holding);
  }

  std::string json(const Attribute& attribute) {
    constexpr std::array kKinds = {"string", "number", "bool", "list", "ref"};
    const Value kind = kKinds.at(static_cast<std::size_t>(attribute.kind));
    if (!attribute.required && !spell_out()) return to_json(kind);
    return to_json(Properties{{"kind", kind}, {"required", attribute.required}});
  }

  std::string json(const Permission& permission) {
    constexpr std::array kReaches = {"tree", "below", "members"};
    JsonObject object;
    add_selection(object, "types", permission.types);
    add_selection(object, "actions", permission.actions);
    if (permission.reach != Reach::kTree || spell_out()) {
      object.add("reach", kReaches.at(static_cast<std::size_t>(permission.reach)));
    }
    add_condition(object, permission.when);
    add_flag(object, "through_seal", permission.through_seal);
    return object.text();
  }

  Random& random_;
};

// The root exists whether or not a document mentions it.
bool goes_without_saying(const Entity& entity) {
  return !entity.parent && entity.ruled.empty() && entity.attrs.entries().empty();
}

std::vector<Record> records_of(const World& world, Random& random) {
  RecordWriter writer(random);
  std::vector<Record> records;
  records.reserve(world.entities.size());
  for (const Type& type : world.types) records.push_back(writer.write(type));
  for (const Entity& entity : world.entities) {
    if (!goes_without_saying(entity)) records.push_back(writer.write(entity));
  }
  for (const Role& role : world.roles) records.push_back(writer.write(role));
  for (const Grant& grant : world.grants) records.push_back(writer.write(grant));
  for (const Rule& rule : world.rules) records.push_back(RecordWriter::write(rule));
  return records;
}

// One document, as one line.
std::string document_line(std::span<const Record> records, Random& random) {
  Strings sections = {"types", "roles", "entities", "grants", "rules"};
  random.shuffle(sections);
  JsonObject document;
  for (const std::string& section : sections) {
    JsonObject map;
    Strings items;
    for (const Record& record : records) {
      if (record.section != section) continue;
      map.add_json(record.key, record.json);
      items.push_back(record.json);
    }
    const bool keyed = section == "types" || section == "roles";
    if (!items.empty()) document.add_json(section, keyed ? map.text() : json_array(items));
  }
  return document.text() + "\n";
}

// Removes and returns between one and `most` records.
std::span<const Record> take(std::span<const Record>& records, std::size_t most, Random& random) {
  const auto taken = records.first(std::min(records.size(), random.between(1, most)));
  records = records.subspan(taken.size());
  return taken;
}

}  // namespace

std::vector<Document> write_documents(const World& world, std::uint64_t seed) {
  Random random(seed);
  std::vector<Record> records = records_of(world, random);
  random.shuffle(records);

  std::vector<Document> documents;
  for (std::span<const Record> left = records; !left.empty();) {
    const std::string stem = "part" + std::to_string(documents.size());
    std::span<const Record> part = take(left, records.size() / 2, random);
    if (random.percent(50)) {
      documents.push_back({stem + ".json", document_line(part, random)});
      continue;
    }
    std::string lines;
    while (!part.empty()) lines += document_line(take(part, 3, random), random);
    documents.push_back({stem + ".jsonl", lines});
  }
  return documents;
}

}  // namespace ambit::naive
