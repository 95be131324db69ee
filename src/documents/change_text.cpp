#include "documents/change_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "documents/change_reader.h"
#include "documents/encoding.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

using Kind = Node::Kind;
using model::quote;

std::string step_to(const std::string& key) {
  const bool plain = !model::name_fault(key) && key.find('.') == std::string::npos;
  return plain ? "." + model::printable(key) : fmt::format("[{}]", quote(key));
}

std::string field_of(const Node& record, std::string_view key, std::string_view otherwise = "?") {
  const Node* value = find_key(record, key);
  return value && value->is_scalar() ? quote(value->text) : std::string(otherwise);
}

// `name` is the record's key in a map, or else the record.
std::string describe_record(std::string_view part, const Node& name, const Node& record) {
  if (part == "types" && name.is_scalar()) return "type " + quote(name.text);
  if (part == "roles" && name.is_scalar())
    return name.text.empty() ? "the new role" : "role " + quote(name.text);
  if (part == "tokens" && name.is_scalar()) return "token " + quote(name.text);
  if (part == "entities" && name.is_scalar()) return "entity " + quote(name.text);
  if (record.kind != Kind::kMap) return {};
  if (part == "entities") return "entity " + field_of(record, "id");
  if (part == "tokens") return "the token for " + field_of(record, "principal");
  if (part == "grants") {
    return fmt::format("the grant of {} to {} at {}", field_of(record, "role"),
                       field_of(record, "to"), field_of(record, "at", "`platform:root`"));
  }
  if (part == "rules") {
    return fmt::format("the rule for {} on {} at {}", field_of(record, "who"),
                       field_of(record, "resource"), field_of(record, "at"));
  }
  if (part != "memberships") return {};
  return fmt::format("the membership of {} in {}", field_of(record, "member"),
                     field_of(record, "group"));
}

// Descends to the innermost value that starts at or before the position.
void locate(const Node& root, model::Position at, ChangeFault& fault) {
  constexpr std::size_t kRecordDepth = 2;
  const Node* node = &root;
  std::string_view part;
  for (std::size_t depth = 0;; ++depth) {
    const auto after = std::ranges::upper_bound(node->children, at, {}, &Node::at);
    if (after == node->children.begin()) break;
    const auto index = static_cast<std::size_t>(after - node->children.begin()) - 1;
    const bool in_map = node->kind == Kind::kMap;
    const Node& name = node->children[in_map ? index - index % 2 : index];
    node = in_map ? &name + 1 : &name;
    const std::string step = in_map ? step_to(name.text) : fmt::format("[{}]", index);
    fault.path += step;
    if (depth > kRecordDepth) fault.field += step;
    if (depth == kRecordDepth) fault.record = describe_record(part, name, *node);
    part = name.text;
  }
  if (fault.path.starts_with('.')) fault.path.erase(0, 1);
  if (fault.field.starts_with('.')) fault.field.erase(0, 1);
}

}  // namespace

void parse_change(std::string json, model::Diagnostics& diagnostics, const DocumentSink& sink) {
  const std::uint32_t file = diagnostics.add_file(std::string(kChangeFile));
  if (std::optional<std::string> text = decode(std::move(json), file, diagnostics))
    parse_json(*text, file, diagnostics, sink);
}

const Node* find_key(const Node& map, std::string_view key) noexcept {
  for (std::size_t i = 0; map.kind == Kind::kMap && i < map.children.size(); i += 2) {
    if (map.children[i].text == key) return &map.children[i + 1];
  }
  return nullptr;
}

std::string ChangeFault::to_string() const {
  std::string place = record;
  if (!path.empty())
    place = record.empty() ? fmt::format("`{}`", path) : fmt::format("`{}` ({})", path, record);
  return fmt::format("{}{}{}{}{}", place, place.empty() ? "" : ": ", message,
                     help.empty() ? "" : "; ", help);
}

std::vector<ChangeFault> locate_faults(std::string json, std::span<const Diagnostic> diagnostics) {
  std::vector<ChangeFault> faults;
  faults.reserve(diagnostics.size());
  for (const Diagnostic& diagnostic : diagnostics) {
    faults.push_back(
        {.record = diagnostic.file == kChangeFile ? "" : model::printable(diagnostic.file),
         .message = diagnostic.message,
         .help = diagnostic.help});
  }
  if (faults.empty()) return faults;
  // The tree is not kept from the first reading, since few changes have a fault.
  model::Diagnostics ignored;
  parse_change(std::move(json), ignored, [&](const Node& root) {
    for (std::size_t i = 0; i < faults.size(); ++i) {
      if (diagnostics[i].file == kChangeFile)
        locate(root, {0, diagnostics[i].line, diagnostics[i].column}, faults[i]);
    }
  });
  return faults;
}

}  // namespace ambit::documents
