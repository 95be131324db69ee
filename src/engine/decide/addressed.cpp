#include "engine/decide/addressed.h"

#include <algorithm>
#include <array>

#include "engine/decide/decide.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

// Only these four, in capitals, so that an id has exactly one spelling.
bool unescape_level(std::string_view level, std::string& plain) {
  constexpr std::array<std::string_view, 4> kEscapes = {"%25", "%2F", "%2B", "%23"};
  plain.clear();
  for (std::size_t at = level.find('%'); at != std::string_view::npos; at = level.find('%')) {
    const auto* const escape = std::ranges::find(kEscapes, level.substr(at, 3));
    if (escape == kEscapes.end()) return false;
    plain.append(level.substr(0, at)).push_back("%/+#"[escape - kEscapes.begin()]);
    level.remove_prefix(at + 3);
  }
  plain.append(level);
  return true;
}

// The decision walks up next, so the parent's cache miss starts beside the entity's own. The
// lines are worth keeping, since an address comes again and again.
EntityId find_with_parent(const Entities& entities, TypeId type, std::string_view id) noexcept {
  const Entities::Key key = entities.key(type, id);
  const Entities::Guess guessed = entities.guess(key, Reuse::kLikely);
  prefetch(&entities[guessed.neighbours.parent]);
  return entities.confirm(key, guessed).id;
}

}  // namespace

std::optional<Addressed> Addressed::by_topic(const State& state, std::string_view topic,
                                             std::string_view verb) {
  const std::optional<model::Match> match = state.schema->topics().match(topic, verb);
  return match ? of(state, *match, model::Channel::kTopics) : std::nullopt;
}

std::optional<Addressed> Addressed::by_route(const State& state,
                                             const std::optional<model::Match>& match) {
  return match ? of(state, *match, model::Channel::kRoutes) : std::nullopt;
}

std::optional<Addressed> Addressed::of(const State& state, const model::Match& match,
                                       model::Channel channel) {
  using Part = model::Level::Kind;
  Addressed found(state, *match.meaning);
  if (match.meaning->type == model::kPlatform) found.stored_ = kRoot;
  std::array<EntityId, limits::kPatternLevels> ancestors{};
  std::size_t count = 0;
  std::string plain;
  for (std::size_t i = 0; i < match.meaning->levels.size(); ++i) {
    const model::Level& level = match.meaning->levels[i];
    if (level.kind == Part::kWord || level.kind == Part::kAny || level.kind == Part::kRest)
      continue;
    std::string_view value = match.levels[i];
    if (channel == model::Channel::kTopics && value.find('%') != std::string_view::npos) {
      if (!unescape_level(value, plain)) return std::nullopt;
      value = plain;
    }
    if (level.kind == Part::kAncestor) {
      ancestors[count] = find_with_parent(state.entities, level.type, value);
      if (ancestors[count++] == kNoEntity) return std::nullopt;
    } else if (level.kind == Part::kAttribute) {
      found.attributes_.set(level.text, std::string(value));
    } else if (!found.take_id(value)) {
      return std::nullopt;
    }
  }
  if (!found.settle(std::span(ancestors).first(count))) return std::nullopt;
  return found;
}

bool Addressed::take_id(std::string_view id) {
  stored_ = find_with_parent(state_->entities, meaning_->type, id);
  if (stored_ != kNoEntity) return true;
  id_ = id;
  return !model::id_fault(id);
}

// Else `/sites/mine/devices/yours` would be judged by one of the two, and served by the other.
bool Addressed::settle(std::span<const EntityId> ancestors) {
  const Entities& entities = state_->entities;
  if (stored_ == kNoEntity) {
    const model::TypeSet& parents = (*state_->schema)[meaning_->type].parents;
    for (const EntityId named : ancestors) {
      if (parent_ == kRoot || entities.is_at_or_beneath(named, parent_)) parent_ = named;
    }
    if (!parents[entities[parent_].type]) return false;
  } else {
    parent_ = entities[stored_].parent;
  }
  return std::ranges::all_of(
      ancestors, [&](EntityId named) { return entities.is_at_or_beneath(parent_, named); });
}

Ref Addressed::resource() const noexcept {
  return stored_ == kNoEntity ? Ref((*state_->schema)[meaning_->type].name, id_)
                              : state_->ref(stored_);
}

Decision Addressed::check(Ref subject, const Properties& context,
                          const Moment& moment) const noexcept {
  return judge(Subject(*state_, moment, subject), context, moment);
}

Decision Addressed::check(EntityId subject, const Properties& context,
                          const Moment& moment) const noexcept {
  const Ref ref = state_->ref(subject);
  const Entities::Found stored = state_->entities.at(subject);
  return judge(Subject(*state_, moment, ref, state_->entities[subject].type, stored), context,
               moment);
}

Decision Addressed::judge(const Subject& subject, const Properties& context,
                          const Moment& moment) const noexcept {
  const model::Type& type = (*state_->schema)[meaning_->type];
  const Circumstances given{.context = &context, .resource_properties = &attributes_};
  const Resource what{&type, resource().id, stored_, parent_, &attributes_};
  return decide_each({*state_, moment, subject, 0, what, given}, type.expand(meaning_->action));
}

}  // namespace ambit::engine
