#include "engine/filter/by_columns.h"

#include <map>
#include <set>

#include "engine/decide/grant_step.h"
#include "engine/filter/residue.h"
#include "engine/filter/row_rules.h"

namespace ambit::engine {
namespace {

// Some rows that a grant reaches, and what it asks of them.
struct Offer {
  enum class Rows : std::uint8_t { kTarget, kMembers, kBeneath, kBeneathMembers };

  EntityId target = kNoEntity;
  Rows rows = Rows::kTarget;
  bool through_seals = false;
  // The key of its condition.
  std::string condition;

  auto operator<=>(const Offer&) const = default;
};
using Rows = Offer::Rows;

// Many grants make the same offer, or one inside another's. So all are collected before any is
// turned into a region, which can be large.
class Offers {
 public:
  Offers(const Question& sample, const Columns& columns, bool stored_rows)
      : sample_(sample),
        state_(sample.state),
        type_(*sample.resource.type),
        columns_(columns),
        stored_rows_(stored_rows),
        regions_(state_, type_, columns),
        rules_(sample, regions_, stored_rows) {}

  void add(const Grant& grant) {
    const auto offer = [&](Rows rows, Relation relation, bool sealed, bool through_seals) {
      const Predicate condition =
          residue(sample_, columns_, state_.grants.access(grant), relation, sealed);
      if (condition.is(false)) return;
      offers_.insert({grant.place, rows, through_seals, condition.key()});
      conditions_.try_emplace(condition.key(), condition);
    };
    const model::Type& target = state_.type_of(grant.place);
    if (stored_rows_ && target.id == type_.id) offer(Rows::kTarget, Relation::kSelf, false, false);
    if (target.members[type_.id]) offer(Rows::kMembers, Relation::kMember, type_.sealed, false);
    for (const bool sealed : {true, false}) {
      if (!sealed && type_.sealed) continue;
      if (target.beneath[type_.id]) offer(Rows::kBeneath, Relation::kBeneath, sealed, sealed);
      if (target.group) offer(Rows::kBeneathMembers, Relation::kBeneath, sealed, sealed);
    }
  }

  Predicate combine() && {
    // By the nearest scope whose rules ask something.
    std::map<EntityId, std::vector<const Offer*>> ruled;
    for (const Offer& offer : offers_) {
      if (!is_covered(offer))
        ruled[rules_.enter(place_above(offer), offer.through_seals)].push_back(&offer);
    }
    std::vector<Predicate> parts;
    for (const auto& [scope, offers] : ruled) {
      Predicate demands = rules_.demands_from(scope);
      if (demands.is(false)) continue;
      Alternatives alternatives;
      for (const Offer* offer : offers)
        alternatives.add(region(*offer), conditions_.at(offer->condition));
      parts.push_back(std::move(alternatives).any() & std::move(demands));
    }
    return Predicate::any(std::move(parts)) & rules_.inner_scopes() & regions_.well_formed();
  }

 private:
  // The nearest entity that all of the offer's rows are beneath.
  EntityId place_above(const Offer& offer) const {
    return offer.rows == Rows::kBeneath ? offer.target : state_.entities[offer.target].parent;
  }

  // Whether another offer gives all its rows, and asks the same or nothing.
  bool is_covered(const Offer& offer) const {
    if (!offer.through_seals && offers_.contains({offer.target, offer.rows, true, offer.condition}))
      return true;
    bool sealed = offer.through_seals || type_.sealed;
    for (EntityId above = place_above(offer); above != kNoEntity;
         above = state_.entities[above].parent) {
      for (auto other = offers_.lower_bound({above, Rows::kBeneath, false, {}});
           other != offers_.end() && other->target == above && other->rows == Rows::kBeneath;
           ++other) {
        if (*other != offer && (other->through_seals || !sealed) &&
            (other->condition == offer.condition || conditions_.at(other->condition).is(true))) {
          return true;
        }
      }
      sealed = sealed || state_.entities[above].is(Entity::kSealed);
    }
    return false;
  }

  Predicate region(const Offer& offer) const {
    const EntityId target = offer.target;
    if (offer.rows == Rows::kTarget) return regions_.rows_of({target});
    if (offer.rows == Rows::kBeneath) return regions_.beneath(target, offer.through_seals);
    if (offer.rows == Rows::kBeneathMembers)
      return regions_.beneath_members(target, offer.through_seals);
    if (state_.entities[target].is(Entity::kAutomatic))
      return regions_.children(state_.entities[target].parent);
    std::vector<EntityId> joined;
    for (const auto& entry :
         state_.rosters.range(state_.entities, target, Rosters::Shelf::kMembers, type_.id)) {
      if (stored_rows_) joined.push_back(entry.entity);
    }
    return regions_.rows_of(joined);
  }

  const Question& sample_;
  const State& state_;
  const model::Type& type_;
  const Columns& columns_;
  bool stored_rows_;
  Regions regions_;
  RowRules rules_;
  std::set<Offer> offers_;
  std::map<std::string, Predicate> conditions_;
};

}  // namespace

Predicate by_columns(const Question& sample, const Columns& columns, bool stored_rows) {
  Offers offers(sample, columns, stored_rows);
  for_each_grant_of(sample.state, sample.subject, [&](const Grant& grant) {
    if (is_live(sample, grant)) offers.add(grant);
  });
  return std::move(offers).combine();
}

}  // namespace ambit::engine
