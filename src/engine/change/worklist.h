#pragma once

#include <deque>
#include <set>
#include <vector>

#include "engine/change/ties.h"
#include "model/edit.h"

namespace ambit::engine {

// A patch, widened by the stored records that it could make invalid. Those are taken out and put
// back, so that one validation serves a load and a change alike. Numbers are the old state's.
struct Worklist {
  Worklist(const State& before, const model::Patch& patch, model::Diagnostics& diagnostics);

  // To take out.
  std::vector<Grant> old_grants;
  std::vector<PlacedRule> old_rules;
  std::set<EntityId> removed;
  // To put in.
  model::Facts facts;
  // Those at or beneath an entity that is moved, suspended or resumed.
  std::set<EntityId> shifted;
};

}  // namespace ambit::engine
