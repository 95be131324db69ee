// The `presentation` of types and roles, which docs/presentation.md describes.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "documents/readers.h"
#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;
using Words = std::initializer_list<std::string_view>;

constexpr std::size_t kLabelBytes = 256;
constexpr std::size_t kLinkBytes = 2048;
constexpr std::size_t kShownItems = 64;

constexpr std::array kShownTypeKeys = {"label"sv,      "plural"sv,  "icon"sv,      "columns"sv,
                                       "labels"sv,     "formats"sv, "supplied"sv,  "link"sv,
                                       "unassigned"sv, "tabs"sv,    "everywhere"sv};
constexpr std::array kShownRoleKeys = {"label"sv, "description"sv, "offered_at"sv};
constexpr std::array kTabKeys = {"label"sv, "icon"sv, "needs"sv, "parts"sv};
constexpr std::array kTabPartKeys = {"screen"sv, "type"sv, "label"sv, "read_only"sv, "unscoped"sv};

// Copies the keys of one map that are well formed, and notes the names in them.
class Section {
 public:
  Section(const Field& map, std::string_view noun, std::span<const std::string_view> keys)
      : fields_(map, noun, keys) {}

  const Fields& fields() const { return fields_; }
  std::string json() const { return object_.text(); }

  Section& label(std::string_view key, std::size_t most = kLabelBytes) {
    if (const auto text = short_text(fields_[key], most)) object_.add(key, text->value);
    return *this;
  }
  Section& flag(std::string_view key) {
    if (fields_[key].flag()) object_.add(key, true);
    return *this;
  }
  Section& word(std::string_view key, Words words) {
    if (const auto index = fields_[key].choice(words)) object_.add(key, words.begin()[*index]);
    return *this;
  }
  Section& icon() {
    return word("icon", {"bell",   "box",   "building", "chart",  "chip",    "dashboard", "file",
                         "folder", "home",  "image",    "key",    "package", "people",    "person",
                         "pin",    "rules", "search",   "shield", "tag",     "terminal",  "tree"});
  }
  Section& name(std::string_view key, std::vector<model::Text>& names) {
    if (const auto text = short_text(fields_[key]))
      object_.add(key, names.emplace_back(*text).value);
    return *this;
  }
  Section& names(std::string_view key, std::vector<model::Text>& names) {
    return list(key, [&](const Field& item) {
      const auto text = short_text(item);
      return model::json_string(text ? names.emplace_back(*text).value : "");
    });
  }
  // `read` gives an item's JSON.
  Section& list(std::string_view key, const auto& read) {
    if (fields_[key])
      object_.add_json(key, model::json_array(few(key, fields_[key].items()), read));
    return *this;
  }
  Section& map(std::string_view key, std::vector<model::Text>& names, const auto& read) {
    model::JsonObject entries;
    for (const auto& [name, value] : few(key, fields_[key].entries()))
      entries.add(names.emplace_back(name).value, read(value));
    if (fields_[key]) object_.add_json(key, entries.text());
    return *this;
  }

  static std::optional<model::Text> short_text(const Field& field, std::size_t most = kLabelBytes) {
    std::optional<model::Text> text = field.text();
    if (!text || (!text->value.empty() && text->value.size() <= most)) return text;
    field.diagnostics().error(text->at, fmt::format("this text must have 1 to {} bytes", most),
                              "shorten it, or leave it out");
    return std::nullopt;
  }

 private:
  template <typename Items>
  Items few(std::string_view key, Items items) const {
    if (items.size() <= kShownItems) return items;
    fields_[key].diagnostics().error(
        fields_[key].at(),
        fmt::format("`{}` has more than {} entries, the limit", key, kShownItems),
        "keep those that people need most");
    return {};
  }

  Fields fields_;
  model::JsonObject object_;
};

// A link of another scheme could run a script in the console.
void check_link(const Field& field) {
  if (!field.is(Node::Kind::kString)) return;
  const std::string& link = field.node().text;
  const bool is_path = link.starts_with('/') && !link.starts_with("//");
  if ((is_path || link.starts_with("https://") || link.starts_with("http://")) &&
      std::ranges::none_of(link, [](unsigned char c) { return c <= ' ' || c == '\\'; }))
    return;
  field.diagnostics().error(
      field.at(), model::quote(link) + " is not the address of a page",
      "start it with `https://`, `http://` or one `/`, and encode its spaces");
}

std::string read_tab_part(const Field& item, model::Presentation& shown) {
  Section part(item, "a part of a tab", kTabPartKeys);
  part.word("screen", {"list", "routing", "overview", "tree", "members", "roles", "rules", "search",
                       "explorer", "audit", "support"});
  const Field screen = part.fields()["screen"];
  if (!screen || screen.node().text == "list" || screen.node().text == "routing")
    part.fields().required("type");
  return part.name("type", shown.types).label("label").flag("read_only").flag("unscoped").json();
}

std::string read_tab(const Field& item, model::Presentation& shown) {
  Section tab(item, "a tab", kTabKeys);
  tab.fields().required("label");
  tab.fields().required("parts");
  return tab.label("label")
      .icon()
      .name("needs", shown.scope_actions)
      .list("parts", [&](const Field& part) { return read_tab_part(part, shown); })
      .json();
}

}  // namespace

model::Presentation read_type_presentation(const Field& map, bool is_scope) {
  model::Presentation shown;
  if (!map) return shown;
  Section section(map, "a type's `presentation`", kShownTypeKeys);
  check_link(section.fields()["link"]);
  if (const Field tabs = section.fields()["tabs"]; tabs && !is_scope) {
    tabs.diagnostics().error(tabs.at(), "only a scope type has `tabs`",
                             "move them to a type with `scope: true`");
  }
  const auto read_label = [](const Field& value) {
    return Section::short_text(value).value_or(model::Text()).value;
  };
  const auto read_format = [](const Field& value) {
    return value.choice({"badge", "code", "time"}) ? value.node().text : "";
  };
  shown.json = section.label("label")
                   .label("plural")
                   .label("everywhere")
                   .icon()
                   .names("columns", shown.fields)
                   .map("labels", shown.fields_or_actions, read_label)
                   .map("formats", shown.fields, read_format)
                   .names("supplied", shown.fields)
                   .label("link", kLinkBytes)
                   .names("unassigned", shown.types)
                   .list("tabs", [&](const Field& tab) { return read_tab(tab, shown); })
                   .json();
  return shown;
}

model::Presentation read_role_presentation(const Field& map) {
  model::Presentation shown;
  if (!map) return shown;
  Section section(map, "a role's `presentation`", kShownRoleKeys);
  shown.json = section.label("label").label("description").names("offered_at", shown.types).json();
  return shown;
}

}  // namespace ambit::documents
