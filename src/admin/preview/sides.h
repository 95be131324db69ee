// Two states, with their types, actions and entities matched by name.
#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/decide/question.h"

namespace ambit::admin::impact {

using engine::EntityId;
using engine::kNoEntity;
using engine::Who;

using Side = std::size_t;
inline constexpr Side kBefore = 0;
inline constexpr Side kAfter = 1;
inline constexpr std::array kSides = {kBefore, kAfter};
template <typename T>
using Both = std::array<T, 2>;

// One entity's numbers. It is kNoEntity where it is not stored.
using Twin = Both<EntityId>;
// Stands for the subjects that are not stored.
inline constexpr Twin kStranger = {kNoEntity, kNoEntity};

inline std::uint64_t key_of(Twin twin) { return std::uint64_t{twin[kBefore]} << 32 | twin[kAfter]; }

// What is asked about at an entity: itself, or a resource that is not stored and would stand under
// it or in it.
enum class Stance : std::uint8_t { kStored, kUnder, kIn };
struct Facet {
  std::size_t type = 0;
  Stance stance = Stance::kStored;
};

// A type of either state. Those of the state after keep their numbers.
struct SharedType {
  struct Action {
    std::string_view name;
    Both<std::optional<model::ActionId>> id{};
  };

  std::string_view name;
  Both<const model::Type*> in{};
  std::vector<Action> actions{};
  std::vector<Facet> facets{};
};

// Every type numbers it first.
inline constexpr model::ActionId kRead = 0;

// Some of a shared type's actions.
using Actions = std::bitset<2 * limits::kActionsPerType>;
// By shared type.
using Operations = std::vector<Actions>;

// It views both states.
class Sides {
 public:
  Sides(const engine::State& before, const engine::State& after, Time now);

  const engine::State& operator[](Side side) const { return *states_[side]; }
  const engine::Moment& moment() const { return moment_; }

  Twin find(Ref ref) const { return {states_[kBefore]->find(ref), states_[kAfter]->find(ref)}; }
  Twin twin(Side side, EntityId id) const;
  // The stranger's is of no type that either model has.
  Ref ref(Twin twin) const;

  const std::vector<SharedType>& types() const { return types_; }
  std::size_t shared(Side side, model::TypeId type) const { return shared_[side][type]; }
  std::size_t type_of(Twin twin) const;
  Operations no_operations() const { return Operations(types_.size()); }
  Operations operations_of(Side side, model::TypeId type, const model::ActionSet& actions) const;
  // Those for whose number on that side `keep` holds.
  Operations operations_where(Side side, engine::FunctionRef<bool(model::Operation)> keep) const;
  // Those of the operations that the facet can be asked.
  Actions asked(const Facet& facet, const Operations& operations) const;

  // Nothing if that side lacks the facet. The resource may view `properties`.
  std::optional<engine::Resource> resource(Side side, EntityId id, const Facet& facet,
                                           Properties& properties) const;

 private:
  void add_types(Side side);
  void add_facets(std::size_t holder);

  Both<const engine::State*> states_;
  engine::Moment moment_;
  std::vector<SharedType> types_;
  Both<std::vector<std::size_t>> shared_;
  std::string stranger_type_ = "(unknown)";
};

// A set of small numbers.
class Marks {
 public:
  bool has(std::size_t number) const { return number < bits_.size() && bits_[number]; }
  // False if it was here already.
  bool add(std::size_t number) {
    if (has(number)) return false;
    if (number >= bits_.size()) bits_.resize(number + 1);
    bits_[number] = true;
    return true;
  }

 private:
  std::vector<bool> bits_;
};

// The work that a preview may still do.
class Budget {
 public:
  explicit Budget(std::uint64_t steps) : left_(steps * kMovesPerStep) {}

  void spend(std::uint64_t steps) { spend_moves(steps * kMovesPerStep); }
  // For work that is far cheaper than a decision.
  void spend_moves(std::uint64_t moves) {
    spent_ = spent_ || moves > left_;
    left_ -= std::min(moves, left_);
  }
  std::uint64_t left() const { return left_ / kMovesPerStep; }
  bool spent() const { return spent_; }

  // Notes that something goes uncounted, although the work goes on.
  void leave_out() { left_out_ = true; }
  bool sufficed() const { return !spent_ && !left_out_; }

 private:
  static constexpr std::uint64_t kMovesPerStep = 8;

  std::uint64_t left_;
  bool spent_ = false;
  bool left_out_ = false;
};

}  // namespace ambit::admin::impact
