// The operations with which grants and changes of the model have to do.
#pragma once

#include <map>
#include <utility>

#include "admin/preview/sides.h"

namespace ambit::admin::impact {

struct Extent {
  Operations operations;
  // The types of the state after whose entities have a facet that can be asked one of them.
  model::TypeSet types;
};

Extent extent_of(const Sides& sides, Operations operations);
bool overlap(const Operations& a, const Operations& b);
void unite(Operations& all, const Operations& more);

// Compares the two models, and finds each grant's extents once for all that share its Access.
class Extents {
 public:
  struct OfGrant {
    // All that it could give,
    Extent all;
    // and of that, what it could give on more than the subject itself and the subject's children.
    Extent wide;
    // What it gives differently in the other model.
    Extent altered;
    // Its effective roles are others there.
    bool other_roles = false;
  };

  Extents(const Sides& sides, bool types_differ);

  // A type's seal, its members or whether it is a principal differs, which could change anything.
  bool reshaped() const { return reshaped_; }
  const OfGrant& of(Side side, const engine::Grant& grant);

 private:
  void compare_types();
  void compare_models(Side side, const engine::Access& access, OfGrant& extents) const;

  const Sides& sides_;
  bool reshaped_ = false;
  // Those that the types alone could change.
  Operations retyped_;
  std::map<std::pair<Side, const engine::Access*>, OfGrant> known_;
};

}  // namespace ambit::admin::impact
