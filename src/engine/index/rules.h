#pragma once

#include <cstdint>

#include "engine/index/directory.h"
#include "model/schema.h"

namespace ambit::engine {

// What a rule says beyond where it stands and whom it names.
struct RuleTerms {
  model::ActionSet actions;
  model::Effect effect = model::Effect::kDeny;
  model::TypeId only = model::kNoType;
  model::TypeId outside = model::kNoType;
};

// Its place is the number of a Topic.
struct Rule : Mention {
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
  // Returns the number by which rules name them.
  std::uint32_t add_terms(const RuleTerms& terms) { return terms_.append(terms); }
  void add(EntityId scope, std::uint32_t resource, Who who, std::uint32_t terms) {
    const Topic fresh{scope, resource, static_cast<std::uint32_t>(topics_.size())};
    Topic& topic = topics_.find_or_insert(fresh, Is{scope, resource});
    directory_.add({{topic.number, who}, terms}, topic.audience);
    if (topic.names_resource()) named_.insert({scope, resource});
  }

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
};

}  // namespace ambit::engine
