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
  // Null if the scope has no rule on it.
  const Topic* topic(EntityId scope, std::uint32_t resource) const noexcept {
    return topics_.find(hash_pair(scope, resource), Is{scope, resource});
  }
  const Directory<Rule>& directory() const noexcept { return directory_; }
  const RuleTerms& terms(const Rule& rule) const noexcept { return terms_[rule.terms]; }

  // Returns the number by which rules name them.
  std::uint32_t add_terms(const RuleTerms& terms) { return terms_.append(terms); }
  void add(EntityId scope, std::uint32_t resource, Who who, std::uint32_t terms) {
    const Topic fresh{scope, resource, static_cast<std::uint32_t>(topics_.size())};
    Topic& topic = topics_.find_or_insert(fresh, Is{scope, resource});
    directory_.add({{topic.number, who}, terms}, topic.audience);
  }

 private:
  struct Is {
    bool operator()(const Topic& topic) const noexcept {
      return topic.scope == scope && topic.resource == resource;
    }

    EntityId scope;
    std::uint32_t resource;
  };

  HashTable<Topic> topics_;
  Directory<Rule> directory_;
  PagedArray<RuleTerms> terms_;
};

}  // namespace ambit::engine
