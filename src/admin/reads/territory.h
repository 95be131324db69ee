#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ambit/snapshot.h"
#include "engine/decide/function_ref.h"
#include "engine/state.h"

namespace ambit::admin {

enum class Seals : std::uint8_t { kPassed, kStop };

// Some scopes and what is beneath them: the part of the tree about which someone may ask.
// It views the snapshot.
class Territory {
 public:
  // `scopes` are sorted.
  Territory(const Snapshot& snapshot, std::vector<engine::EntityId> scopes, Seals seals);

  // Those that no other one covers. Sorted.
  const std::vector<engine::EntityId>& scopes() const noexcept { return scopes_; }
  // The one that covers the entity, or else kNoEntity.
  engine::EntityId scope_of(engine::EntityId id) const;
  bool covers(engine::EntityId id) const { return scope_of(id) != engine::kNoEntity; }

  // The query's results that it covers, paged and counted as if there were no others.
  Listing list(const ListQuery& query) const;

  // Whether a grant in here names the principal or one of its groups.
  bool names(engine::EntityId principal) const;
  // Whether the principal is behind some other seal, and no grant in here names it or its groups.
  // Only what everyone has lets it in, and that must not show who another tenant's people are.
  bool is_stranger(engine::EntityId principal) const;
  // Without strangers.
  Listing who(const WhoQuery& query) const;
  // Without a reason that would tell a stranger from a subject that does not exist.
  Decision discreet(Decision decision, Ref subject) const;

 private:
  Listing list_past_seals(const ListQuery& query) const;
  Listing list_itself(engine::EntityId scope, const ListQuery& query) const;

  const Snapshot& snapshot_;
  std::vector<engine::EntityId> scopes_;
  Seals seals_;
};

// Where a question is asked: at the stored resource, at the parent of one that is judged without
// being stored, and otherwise at the root. An empty action stands for all of them.
engine::EntityId place_of(const engine::State& state, Ref resource, std::string_view action,
                          const Circumstances& given);

// The results of `query` for whose entities `keep` is true, paged and counted likewise.
Listing list_only(const Snapshot& snapshot, const ListQuery& query,
                  engine::FunctionRef<bool(engine::EntityId)> keep);

// One page, from the same page of two lists that share no id.
Listing joined(Listing first, Listing second, const Page& page);

}  // namespace ambit::admin
