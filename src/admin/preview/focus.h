// From the edits to the subjects, actions and resources whose decisions they could change.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "admin/preview/extents.h"
#include "admin/preview/gathering.h"
#include "model/edit.h"

namespace ambit::admin::impact {

// Whom to ask about some resources, and what.
struct Inquiry {
  Gathering people;
  Operations operations;
};

// Every decision that differs is in one of two parts, which share no resource.
struct Focus {
  // The entities that differ themselves, or in their way up, and all who could reach them.
  Gathering shifted;
  Inquiry about_shifted;

  // The others that matter, by their numbers after: those of these types, at or beneath each key.
  std::map<EntityId, model::TypeSet> areas{};
  Inquiry about_areas;
  // The scopes whose `ruled` differs.
  std::vector<EntityId> reruled{};
  bool types_differ = false;
};

Focus find_focus(const Sides& sides, Extents& extents, std::span<const model::Edit> edits);

}  // namespace ambit::admin::impact
