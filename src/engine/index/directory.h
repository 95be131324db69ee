#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "engine/containers/hash.h"
#include "engine/containers/hash_table.h"
#include "engine/containers/ordered_set.h"
#include "engine/index/who.h"

namespace ambit::engine {

// Where a grant or a rule stands, and whom it names.
struct Mention {
  std::uint32_t place = kNoEntity;
  Who who{};

  std::uint32_t hash() const noexcept { return hash_pair(place, who.bits()); }
  bool vacant() const noexcept { return place == kNoEntity; }
  auto operator<=>(const Mention&) const = default;
};

// The audiences that are too large to stand in an Audience.
class Crowds {
 public:
  using Range = OrderedSet<Mention>::Range;

  void add(const Mention& mention, Audience& audience) {
    audience.add(mention.who, [&](Who who) { members_.insert({mention.place, who}); });
  }

  void remove(const Mention& mention, Audience& audience) {
    if (!audience.is_crowd()) return audience.remove(mention.who);
    members_.erase(mention);
    if (of_kind(mention.place, mention.who.kind()).empty())
      audience.remove_kind(mention.who.kind());
    const Range rest = between(mention.place, Who::from_bits(0), Who());
    if (std::ranges::next(rest.begin(), std::ssize(audience.few()), rest.end()) != rest.end())
      return;
    // Few enough are left to stand in the Audience again.
    const std::vector<Mention> few(rest.begin(), rest.end());
    audience = {};
    for (const Mention& left : few) {
      members_.erase(left);
      add(left, audience);
    }
  }

  // Those in [first, last) at the place.
  Range between(std::uint32_t place, Who first, Who last) const {
    return {members_.lower_bound({place, first}), members_.lower_bound({place, last})};
  }
  Range of_kind(std::uint32_t place, Who::Kind kind) const {
    return between(place, Who(kind), Who::after(kind));
  }
  // The first at the place who is not before `who`, or else `Who()`.
  Who first_from(std::uint32_t place, Who who) const {
    const auto found = members_.lower_bound({place, who});
    return found != members_.end() && found->place == place ? found->who : Who();
  }

  template <typename Visit>
  void for_each(std::uint32_t place, const Audience& audience, Visit visit) const {
    if (audience.is_crowd()) {
      for (const Mention& mention : between(place, Who::from_bits(0), Who())) visit(mention.who);
      return;
    }
    for (const Who who : audience.few()) {
      if (who != Who()) visit(who);
    }
  }

 private:
  OrderedSet<Mention> members_;
};

// Grants or rules, found by place and by whom they name. An Entry is a Mention.
template <typename Entry>
class Directory {
 public:
  // `audience` is that of the entry's place.
  void add(const Entry& entry, Audience& audience) {
    entries_.insert(entry);
    crowds_.add(entry, audience);
  }
  // Says whether it was the last with its mention.
  bool remove(const Entry& entry, Audience& audience) {
    entries_.erase(entry.hash(), [&](const Entry& other) { return other == entry; });
    if (any_of(entry, [](const Entry&) { return true; })) return false;
    crowds_.remove(entry, audience);
    return true;
  }
  void reserve(std::size_t count) { entries_.reserve(count); }

  // Visits the entries with this mention until `visit` returns true, and says whether it did.
  template <typename Visit>
  bool any_of(const Mention& mention, Visit visit) const {
    return entries_.find(mention.hash(), [&](const Entry& entry) {
      return static_cast<const Mention&>(entry) == mention && visit(entry);
    }) != nullptr;
  }
  template <typename Visit>
  void for_each(const Mention& mention, Visit visit) const {
    any_of(mention, [&](const Entry& entry) {
      visit(entry);
      return false;
    });
  }

  template <typename Visit>
  void for_all(Visit visit) const {
    entries_.for_all(visit);
  }

  void prefetch(const Mention& mention) const noexcept {
    entries_.prefetch(mention.hash(), Reuse::kLikely);
  }
  const Crowds& crowds() const noexcept { return crowds_; }
  std::size_t size() const noexcept { return entries_.size(); }

 private:
  HashTable<Entry> entries_;
  Crowds crowds_;
};

}  // namespace ambit::engine
