#include "model/pattern_builder.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::model {
namespace {

struct Notation {
  std::string_view any;
  std::string_view rest;
  // No word has one of these.
  std::string_view marks;
  std::vector<std::string> verbs;
};

Notation notation_of(Channel channel) {
  if (channel == Channel::kTopics)
    return {"+", "#", "{}+#*", {std::string(kPublish), std::string(kReceive)}};
  return {"*", "**", "{}*?#%;\\", {"GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}};
}

class PatternReader {
 public:
  PatternReader(Channel channel, const Type& type, const Schema& schema, Diagnostics& diagnostics)
      : channel_(channel),
        notation_(notation_of(channel)),
        type_(type),
        schema_(schema),
        diagnostics_(diagnostics) {}

  std::vector<Meaning> read(const PatternRecord& record) {
    pattern_ = &record.pattern;
    levels_.clear();
    std::vector<Meaning> meanings;
    if (!read_levels()) return meanings;
    if (record.verbs.empty())
      refuse("has no verb", fmt::format("write, say, `{{{}: read}}`", notation_.verbs.front()));
    for (const auto& [verb, action] : record.verbs) {
      if (check_verb(verb) && check_action(action))
        meanings.push_back({levels_, verb.value, type_.id, action.value, verb.at});
    }
    return meanings;
  }

 private:
  bool refuse(std::string_view fault, std::string help) const {
    diagnostics_.error(pattern_->at,
                       fmt::format("the pattern {} {}", quote(pattern_->value), fault),
                       std::move(help));
    return false;
  }

  bool read_levels() {
    std::string_view text = pattern_->value;
    if (const auto fault = name_fault(text)) return refuse(*fault, "write a short, plain one");
    if (channel_ == Channel::kRoutes) {
      if (!text.starts_with('/')) return refuse("does not start with `/`", "write a URL's path");
      text.remove_prefix(1);
      if (text.size() > 1 && text.ends_with('/')) text.remove_suffix(1);
    }
    for (auto rest = text.empty() ? std::nullopt : std::optional(text); rest;) {
      if (!levels_.empty() && levels_.back().kind == Level::Kind::kRest)
        return refuse(fmt::format("goes on after `{}`", notation_.rest), "put that at the end");
      if (levels_.size() == limits::kPatternLevels) {
        return refuse(fmt::format("has more than {} levels, the limit", limits::kPatternLevels),
                      fmt::format("end it with `{}`", notation_.rest));
      }
      if (!read_level(take_level(rest))) return false;
    }
    return true;
  }

  bool read_level(std::string_view text) {
    if (text.starts_with('{') && text.ends_with('}'))
      return read_placeholder(text.substr(1, text.size() - 2));
    if (text == notation_.any || text == notation_.rest) {
      levels_.push_back({text == notation_.any ? Level::Kind::kAny : Level::Kind::kRest});
      return true;
    }
    if (text.find_first_of(notation_.marks) != std::string_view::npos ||
        (channel_ == Channel::kRoutes && (text.empty() || text == "." || text == ".."))) {
      return refuse(fmt::format("has the level {}", quote(text)),
                    fmt::format("a level is a plain word, `{{TYPE}}`, `{}` or `{}`", notation_.any,
                                notation_.rest));
    }
    levels_.push_back({Level::Kind::kWord, std::string(text)});
    return true;
  }

  std::vector<Level> placeholders() const {
    std::vector<Level> all;
    for (const Type& other : schema_.types()) {
      if (other.id == kPlatform) continue;
      if (other.id == type_.id) {
        all.push_back({Level::Kind::kId, other.name});
      } else if (other.beneath[type_.id]) {
        all.push_back({Level::Kind::kAncestor, other.name, other.id});
      }
    }
    // An address must not supply what a stored entity lacks.
    for (const Attribute& attribute : type_.attributes) {
      if (type_.external && attribute.kind == Kind::kString)
        all.push_back({Level::Kind::kAttribute, attribute.name});
    }
    return all;
  }

  bool read_placeholder(std::string_view name) {
    const std::vector<Level> all = placeholders();
    const auto found = std::ranges::find(all, name, &Level::text);
    if (found == all.end()) {
      std::vector<std::string> names(all.size());
      std::ranges::transform(all, names.begin(), &Level::text);
      return refuse(
          fmt::format("names {}, which is not {}, a type above it, or a string attribute of an "
                      "external type",
                      quote(name), quote(type_.name)),
          Suggestion(name).among(names).help_or(
              fmt::format("for a level that means nothing, write `{}`", notation_.any)));
    }
    if (std::ranges::any_of(levels_, [&](const Level& level) {
          return level.kind == found->kind && level.text == name;
        }))
      return refuse(fmt::format("names {} twice", quote(name)), "keep one");
    levels_.push_back(*found);
    return true;
  }

  bool check_verb(const Text& verb) const {
    if (std::ranges::count(notation_.verbs, verb.value) > 0) return true;
    diagnostics_.error(verb.at, fmt::format("a pattern has no verb {}", quote(verb.value)),
                       fmt::format("use `{}`", fmt::join(notation_.verbs, "`, `")));
    return false;
  }

  bool check_action(const Text& action) const {
    const ActionSet actions = resolve_actions(type_, {.listed = {action}}, diagnostics_);
    if (actions.none()) return false;
    if (type_.id == kPlatform) return true;
    const bool has_id = std::ranges::count(levels_, Level::Kind::kId, &Level::kind) > 0;
    if (!has_id && !type_.external && actions != ActionSet().set(kCreate)) {
      return refuse(
          fmt::format("does not say on which {} to {}", quote(type_.name), quote(action.value)),
          fmt::format("add the level `{{{}}}`", type_.name));
    }
    const bool has_parent = std::ranges::any_of(levels_, [&](const Level& level) {
      return level.kind == Level::Kind::kAncestor && type_.parents[level.type];
    });
    if (has_id || has_parent || type_.parents[kPlatform]) return true;
    return refuse(fmt::format("does not say where the {} stands", quote(type_.name)),
                  "add a level for its " + schema_.describe(type_.parents));
  }

  Channel channel_;
  Notation notation_;
  const Type& type_;
  const Schema& schema_;
  Diagnostics& diagnostics_;
  const Text* pattern_ = nullptr;
  std::vector<Level> levels_;
};

}  // namespace

Patterns build_patterns(Channel channel, std::span<const TypeRecord* const> records,
                        const Schema& schema, Diagnostics& diagnostics) {
  Patterns patterns(channel);
  std::size_t count = 0;
  for (const Type& type : schema.types()) {
    const TypeRecord& record = *records[type.id];
    PatternReader reader(channel, type, schema, diagnostics);
    for (const PatternRecord& one : channel == Channel::kTopics ? record.topics : record.routes) {
      if (++count > limits::kPatterns) {
        diagnostics.error(one.pattern.at,
                          fmt::format("the model has more than {} patterns of this kind, the limit",
                                      limits::kPatterns),
                          "cover several with a wildcard");
        return patterns;
      }
      for (Meaning& meaning : reader.read(one)) patterns.add(std::move(meaning), diagnostics);
    }
  }
  return patterns;
}

}  // namespace ambit::model
