#include "model/record_text.h"

#include <fmt/format.h>

#include <array>

#include "model/json_writer.h"
#include "model/schema.h"
#include "model/text.h"

namespace ambit::model {
namespace {

std::string_view or_blank(const std::optional<Text>& text) {
  return text ? std::string_view(text->value) : std::string_view();
}

// Leaves out what has its default.
class Writer {
 public:
  Writer& json(std::string_view key, std::string_view json) {
    if (json != "[]" && json != "{}") object_.add_json(key, json);
    return *this;
  }
  Writer& add(std::string_view key, const Text& text) { return json(key, json_string(text.value)); }
  Writer& add(std::string_view key, bool flag) { return flag ? json(key, "true") : *this; }
  Writer& add(std::string_view key, std::uint32_t count) {
    return json(key, std::to_string(count));
  }
  Writer& add(std::string_view key, Time time) { return json(key, json_string(format_time(time))); }
  Writer& add(std::string_view key, const std::vector<Text>& texts) {
    return texts.empty() ? *this : list(key, texts);
  }
  Writer& add(std::string_view key, const std::optional<std::vector<Text>>& texts) {
    return texts ? list(key, *texts) : *this;
  }
  Writer& add(std::string_view key, const Selection& selection) {
    return selection.all ? json(key, R"("all")") : list(key, selection.listed);
  }
  Writer& add(std::string_view key, const Presentation& shown) {
    return shown.json.empty() ? *this : json(key, shown.json);
  }
  template <typename Field>
  Writer& add(std::string_view key, const std::optional<Field>& field) {
    return field ? add(key, *field) : *this;
  }
  // Writes an empty one too.
  Writer& list(std::string_view key, const std::vector<Text>& texts) {
    object_.add_json(key,
                     json_array(texts, [](const Text& text) { return json_string(text.value); }));
    return *this;
  }

  std::string text() const { return object_.text(); }

 private:
  JsonObject object_;
};

std::string to_json(const AttrRecord& record) {
  return Writer()
      .json("kind", json_string(kind_name(record.kind)))
      .add("required", record.required)
      .add("unique", record.unique)
      .add("protected", record.is_protected)
      .add("to", record.to)
      .add("same_parent", record.same_parent)
      .text();
}

std::string to_json(const PermissionRecord& record) {
  Writer writer;
  writer.add("types", record.types).add("actions", record.actions);
  if (record.reach == Reach::kBelow) writer.json("reach", R"("below")");
  if (record.reach == Reach::kMembers) writer.json("reach", R"("members")");
  return writer.add("when", record.when).add("through_seal", record.through_seal).text();
}

std::string to_json(const std::vector<PatternRecord>& records) {
  Writer patterns;
  for (const PatternRecord& record : records) {
    Writer verbs;
    for (const auto& [name, action] : record.verbs) verbs.add(name.value, action);
    patterns.json(record.pattern.value, verbs.text());
  }
  return patterns.text();
}

std::string to_json(const Facts& facts) {
  const auto write = [](const auto& record) { return model::to_json(record); };
  return Writer()
      .json("entities", json_array(facts.entities, write))
      .json("grants", json_array(facts.grants, write))
      .json("rules", json_array(facts.rules, write))
      .text();
}

std::string_view effect_name(Effect effect) { return effect == Effect::kAllow ? "allow" : "deny"; }

}  // namespace

std::string_view kind_name(RecordKind kind) noexcept {
  constexpr std::array kNames = {"type", "role", "entity", "grant", "rule", "token"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string key_of(const TypeRecord& record) { return record.name.value; }
std::string key_of(const RoleRecord& record) { return record.key.value; }
std::string key_of(const EntityRecord& record) { return record.id.value; }

std::string key_of(const GrantRecord& record) {
  return fmt::format("{}\t{}\t{}\t{}", record.at.value, record.to.value, or_blank(record.holding),
                     record.role.value);
}

std::string key_of(const RuleRecord& record) {
  return fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}", record.at.value, record.resource.value,
                     record.who.value, or_blank(record.holding), or_blank(record.only),
                     or_blank(record.outside), effect_name(record.effect));
}

std::string to_json(const TypeRecord& record) {
  Writer bundles;
  for (const BundleRecord& bundle : record.bundles) bundles.list(bundle.name.value, bundle.actions);
  Writer attrs;
  for (const AttrRecord& attr : record.attrs) attrs.json(attr.name.value, to_json(attr));
  return Writer()
      .add("parents", record.parents)
      .add("actions", record.actions)
      .json("bundles", bundles.text())
      .json("attrs", attrs.text())
      .add("principal", record.principal)
      .add("scope", record.scope)
      .add("members", record.members)
      .add("sealed", record.sealed)
      .add("external", record.external)
      .add("one_role", record.one_role)
      .add("cascade_members", record.cascade_members)
      .add("support_role", record.support_role)
      .add("admin_role", record.admin_role)
      .json("on_create", record.on_create ? to_json(*record.on_create) : "{}")
      .json("topics", to_json(record.topics))
      .json("routes", to_json(record.routes))
      .add("presentation", record.presentation)
      .text();
}

std::string to_json(const RoleRecord& record) {
  Writer writer;
  writer.add("owner", record.owner)
      .add("name", record.name)
      .json("permissions",
            json_array(record.permissions,
                       [](const PermissionRecord& permission) { return to_json(permission); }))
      .add("includes", record.includes)
      .add("options", record.options)
      .add("when", record.when)
      .add("unmet", record.unmet)
      .add("at", record.at)
      .add("assigns", record.assignable);
  if (record.assigns == Assigns::kAll) writer.json("assigns", R"("all")");
  if (record.assigns == Assigns::kHeld) writer.json("assigns", R"("held")");
  return writer.add("min_holders", record.min_holders)
      .add("max_holders", record.max_holders)
      .add("presentation", record.presentation)
      .text();
}

std::string to_json(const EntityRecord& record) {
  Writer writer;
  writer.add("id", record.id).add("parent", record.parent);
  if (!record.name.empty()) writer.json("name", json_string(record.name));
  JsonObject attrs;
  for (const AttrValue& attr : record.attrs) attrs.add(attr.name.value, attr.value);
  writer.json("attrs", attrs.text())
      .add("groups", record.groups)
      .add("created_by", record.created_by);
  if (!record.active) writer.json("active", "false");
  return writer.add("auto", record.automatic).add("ruled", record.ruled).text();
}

std::string to_json(const GrantRecord& record) {
  return Writer()
      .add("to", record.to)
      .add("holding", record.holding)
      .add("role", record.role)
      .add("at", record.at)
      .add("with", record.with)
      .add("without", record.without)
      .add("until", record.until)
      .text();
}

std::string to_json(const RuleRecord& record) {
  return Writer()
      .add("at", record.at)
      .json("effect", json_string(effect_name(record.effect)))
      .add("who", record.who)
      .add("holding", record.holding)
      .add("only", record.only)
      .add("outside", record.outside)
      .add("actions", record.actions)
      .add("resource", record.resource)
      .text();
}

std::string document_of(RecordKind kind, std::string_view key, std::string_view json) {
  if (kind == RecordKind::kType || kind == RecordKind::kRole) {
    return fmt::format(R"({{"{}s":{{{}:{}}}}})", kind_name(kind), json_string(key), json);
  }
  if (kind == RecordKind::kEntity) return fmt::format(R"({{"entities":[{}]}})", json);
  return fmt::format(R"({{"{}s":[{}]}})", kind_name(kind), json);
}

std::string describe(const TypeRecord& record) { return "type " + quote(record.name.value); }
std::string describe(const RoleRecord& record) { return "role " + quote(record.key.value); }
std::string describe(const EntityRecord& record) { return "entity " + quote(record.id.value); }

std::string describe(const GrantRecord& record) {
  return fmt::format("the grant of {} to {} at {}", quote(record.role.value),
                     quote(record.to.value), quote(record.at.value));
}

std::string describe(const RuleRecord& record) {
  return fmt::format("the {} rule for {} on {} at {}", effect_name(record.effect),
                     quote(record.who.value), quote(record.resource.value), quote(record.at.value));
}

}  // namespace ambit::model
