#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/containers/numbers.h"
#include "engine/index/directory.h"
#include "model/schema.h"

namespace ambit::engine {

// What a rule says beyond where it stands and whom it names.
struct RuleTerms {
  model::ActionSet actions;
  model::Effect effect = model::Effect::kDeny;
  model::TypeId only = model::kNoType;
  model::TypeId outside = model::kNoType;
  // The actions and bundles as written, sorted, for when the type changes. Null for `all`.
  std::shared_ptr<const std::vector<std::string>> listed{};
};

// Its place is the number of a Topic.
struct Rule : Mention {
  bool operator==(const Rule&) const = default;

  std::uint32_t terms = 0;
};

// One scope's rules on one resource, or on every resource of one type.
struct Topic {
  static std::uint32_t every(model::TypeId type) noexcept { return kEvery | type; }
  bool names_resource() const noexcept { return resource < kEvery; }
  std::uint32_t hash() const noexcept { return hash_pair(scope, resource); }
  bool vacant() const noexcept { return scope == kNoEntity; }

  static constexpr std::uint32_t kEvery = 1U << 31;

  EntityId scope = kNoEntity;
  // An EntityId, or `every(type)`.
  std::uint32_t resource = 0;
  std::uint32_t number = 0;
  Audience audience{};
};

class Rules {
 public:
  using Pairs = OrderedSet<std::pair<std::uint32_t, EntityId>>;

  struct Stake {
    Who who;
    EntityId scope = kNoEntity;
    std::uint32_t resource = 0;

    auto operator<=>(const Stake&) const = default;
  };

  // The topics with a rule for `who`, each once.
  OrderedSet<Stake>::Range stakes(Who who) const {
    return {stakes_.lower_bound({who, kRoot}), stakes_.lower_bound({who, kNoEntity})};
  }
  // Null if the scope has no rule on it.
  const Topic* topic(EntityId scope, std::uint32_t resource) const noexcept {
    return topics_.find(hash_pair(scope, resource), Is{scope, resource});
  }
  const Directory<Rule>& directory() const noexcept { return directory_; }
  const RuleTerms& terms(const Rule& rule) const noexcept { return terms_[rule.terms]; }

  // Each scope whose rules govern the type, after that type.
  Pairs::Range scopes_ruling(model::TypeId type) const { return starting_with(ruling_, type); }
  // Each entity that a rule of the scope names as its resource, after that scope.
  Pairs::Range named_in(EntityId scope) const { return starting_with(named_, scope); }

  void switch_on(EntityId scope, model::TypeId type) { ruling_.insert({type, scope}); }
  void switch_off(EntityId scope, model::TypeId type) { ruling_.erase({type, scope}); }
  // Returns the number by which rules name them. Most rules say the same but for their place.
  std::uint32_t intern(model::TypeId type, const RuleTerms& terms);
  void add(EntityId scope, std::uint32_t resource, Who who, std::uint32_t terms);
  void remove(EntityId scope, std::uint32_t resource, const Rule& rule);

 private:
  struct Is {
    bool operator()(const Topic& topic) const noexcept {
      return topic.scope == scope && topic.resource == resource;
    }

    EntityId scope;
    std::uint32_t resource;
  };

  static Pairs::Range starting_with(const Pairs& pairs, std::uint32_t first) {
    return {pairs.lower_bound({first, kRoot}), pairs.lower_bound({first, kNoEntity})};
  }

  Pairs ruling_;
  Pairs named_;
  HashTable<Topic> topics_;
  Directory<Rule> directory_;
  PagedArray<RuleTerms> terms_;
  OrderedSet<std::pair<std::string, std::uint32_t>> term_names_;
  OrderedSet<Stake> stakes_;
  Numbers topic_numbers_;
};

}  // namespace ambit::engine
