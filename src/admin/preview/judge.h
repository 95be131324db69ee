// What a change does to one subject on one resource.
#pragma once

#include <array>

#include "admin/caller.h"
#include "admin/preview/sides.h"

namespace ambit::admin::impact {

// By Preview::Effect.
using Verdict = std::array<Actions, 4>;

// Compares the engine's decisions on `actions`, and the terms on which its grants would give them.
Verdict judge(const Sides& sides, Twin subject, Twin resource, const Facet& facet,
              const Actions& actions, const Properties& context, Budget& budget);

// What a viewer may be told of: the root, themselves, and what they may read before the change, or
// after it if the change creates it.
class View {
 public:
  View(const Sides& sides, const Caller& viewer);

  bool is_limited() const { return limited_; }
  // The stranger if the viewer is not stored.
  Twin viewer() const { return viewer_; }
  bool sees(Twin entity) const;
  // Also one that has a grant, before or after, where the viewer may then `list_members`.
  bool sees_subject(Twin subject) const;

 private:
  bool may(std::string_view action, Side side, EntityId id) const;

  const Sides& sides_;
  bool limited_;
  Ref ref_;
  Twin viewer_;
  Properties context_;
};

// `ref` is the subject's, and must outlive the result.
engine::Subject subject_on(const Sides& sides, Side side, Twin subject, const Ref& ref);

}  // namespace ambit::admin::impact
