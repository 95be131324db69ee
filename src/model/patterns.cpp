#include "model/patterns.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/text.h"

namespace ambit::model {
namespace {

// MQTT keeps the broker's own topics from every wildcard.
bool is_reserved(std::string_view first_level) { return first_level.starts_with('$'); }

bool overlaps(const std::vector<Level>& pattern, std::string_view filter) {
  const bool names_reserved =
      pattern.front().kind == Level::Kind::kWord && is_reserved(pattern.front().text);
  if (names_reserved != is_reserved(filter)) return false;
  std::optional<std::string_view> rest = filter;
  for (const Level& level : pattern) {
    if (level.kind == Level::Kind::kRest || rest == "#") return true;
    if (!rest) return false;
    const std::string_view wanted = take_level(rest);
    if (level.kind == Level::Kind::kWord && wanted != "+" && wanted != level.text) return false;
  }
  return !rest || rest == "#";
}

// A path finds its pattern in any case, as some routers do, but must then be exact.
bool has_exact_words(const Match& match) {
  for (std::size_t i = 0; i < match.meaning->levels.size(); ++i) {
    const Level& level = match.meaning->levels[i];
    if (level.kind == Level::Kind::kWord && level.text != match.levels[i]) return false;
  }
  return true;
}

}  // namespace

std::size_t Patterns::child(std::size_t parent, const Level& level) {
  Node& node = nodes_[parent];
  std::size_t* link = level.kind == Level::Kind::kRest ? &node.rest : &node.any;
  if (level.kind == Level::Kind::kWord)
    link = &node.words[channel_ == Channel::kRoutes ? fold_case(level.text) : level.text];
  if (*link != 0) return *link;
  *link = nodes_.size();
  nodes_.emplace_back();
  return nodes_.size() - 1;
}

void Patterns::add(Meaning meaning, Diagnostics& diagnostics) {
  std::size_t number = 0;
  for (const Level& level : meaning.levels) number = child(number, level);
  std::vector<Meaning>& meanings = nodes_[number].meanings;
  const auto twin = std::ranges::find(meanings, meaning.verb, &Meaning::verb);
  if (twin == meanings.end()) return meanings.push_back(std::move(meaning));
  diagnostics.duplicate(fmt::format("{} for a pattern of this shape", quote(meaning.verb)),
                        twin->at, meaning.at);
}

const Patterns::Node* Patterns::find(const Node& node, std::optional<std::string_view> rest,
                                     std::size_t depth, Match& match) const {
  if (!rest && !node.meanings.empty()) return &node;
  if (rest && depth < match.levels.size()) {
    const std::string_view level = match.levels[depth] = take_level(rest);
    const auto word =
        channel_ == Channel::kRoutes ? node.words.find(fold_case(level)) : node.words.find(level);
    const Node* found =
        word == node.words.end() ? nullptr : find(nodes_[word->second], rest, depth + 1, match);
    if (found || (depth == 0 && channel_ == Channel::kTopics && is_reserved(level))) return found;
    if (node.any != 0) found = find(nodes_[node.any], rest, depth + 1, match);
    if (found) return found;
  }
  return node.rest == 0 ? nullptr : &nodes_[node.rest];
}

std::optional<Match> Patterns::match(std::string_view address, std::string_view verb) const {
  // Filled in where it is returned, since it is large.
  std::optional<Match> match(std::in_place);
  if (const Node* node = find(nodes_.front(),
                              address.empty() ? std::nullopt : std::optional(address), 0, *match)) {
    const auto meaning = std::ranges::find(node->meanings, verb, &Meaning::verb);
    if (meaning != node->meanings.end()) match->meaning = &*meaning;
  }
  if (!match->meaning || (channel_ == Channel::kRoutes && !has_exact_words(*match))) match.reset();
  return match;
}

bool Patterns::could_deliver(std::string_view filter) const {
  return std::ranges::any_of(nodes_, [&](const Node& node) {
    return std::ranges::any_of(node.meanings, [&](const Meaning& meaning) {
      return meaning.verb == kReceive && overlaps(meaning.levels, filter);
    });
  });
}

}  // namespace ambit::model
