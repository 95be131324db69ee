#include "engine/index/rules.h"

#include <fmt/format.h>

namespace ambit::engine {

std::uint32_t Rules::intern(model::TypeId type, const RuleTerms& terms) {
  std::string name =
      fmt::format("{} {} {} {} ", type, static_cast<int>(terms.effect), terms.only, terms.outside);
  name += terms.listed ? fmt::format("{}", fmt::join(*terms.listed, "\t")) : "*";
  const auto found = term_names_.lower_bound({name, 0});
  if (found != term_names_.end() && found->first == name) return found->second;
  const std::uint32_t number = terms_.append(terms);
  term_names_.insert({std::move(name), number});
  return number;
}

void Rules::add(EntityId scope, std::uint32_t resource, Who who, std::uint32_t terms) {
  const Topic* known = topic(scope, resource);
  const Topic fresh{scope, resource, known ? known->number : topic_numbers_.take()};
  Topic& own = topics_.find_or_insert(fresh, Is{scope, resource});
  directory_.add({{own.number, who}, terms}, own.audience);
  stakes_.insert({who, scope, resource});
  if (own.names_resource()) named_.insert({scope, resource});
}

void Rules::remove(EntityId scope, std::uint32_t resource, const Rule& rule) {
  Topic& own = topics_.find_or_insert({scope, resource}, Is{scope, resource});
  if (directory_.remove(rule, own.audience)) stakes_.erase({rule.who, scope, resource});
  if (!own.audience.empty()) return;
  topic_numbers_.give_back(own.number);
  topics_.erase(own.hash(), Is{scope, resource});
  named_.erase({scope, resource});
}

}  // namespace ambit::engine
