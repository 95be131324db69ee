// The edits give a focus. Within it, people fall into cohorts and resources into lots, and the
// engine judges one pair for each cohort and lot.
#include "admin/preview.h"

#include <algorithm>

#include "admin/preview/areas.h"
#include "admin/preview/edits.h"
#include "admin/preview/tally.h"
#include "engine/change/stored.h"
#include "engine/explain/sight.h"

namespace ambit::admin {
namespace impact {
namespace {

void inquire(const Setting& setting, const Focus& focus, const Inquiry& inquiry, Tally& tally,
             engine::FunctionRef<void(const Standing&, Lots&)> add_resources) {
  Standing standing(setting, inquiry);
  if (standing.empty()) return;
  for (const EntityId scope : focus.reruled) standing.landmark(kAfter, scope);
  Cohorts cohorts(standing.first_cohorts(), setting.people.size());
  if (setting.budget.spent()) return;
  Lots lots(setting, standing, cohorts, inquiry.operations);
  add_resources(standing, lots);
  tally.add(std::move(lots).take(), standing, cohorts, inquiry.operations);
}

void add_deadlines(const Sides& sides, std::span<const model::Edit> edits, const Caller& viewer,
                   Preview& preview) {
  const Properties context = viewer.context();
  std::optional<Viewer> limited;
  if (!viewer.is_operator) limited = Viewer{viewer.ref, &context};
  const engine::Sight sight(sides[kBefore], sides.moment(), limited);
  for (const model::Edit& edit : edits) {
    if (edit.kind != model::RecordKind::kGrant) continue;
    model::GrantRecord record = grant_with_key(edit.key);
    const std::optional<engine::Grant> before = engine::find_grant(sides[kBefore], record);
    const std::optional<engine::Grant> after = engine::find_grant(sides[kAfter], record);
    if (!before || !after) continue;
    const std::optional<Time> until = sides[kBefore].grants.until(*before);
    record.until = sides[kAfter].grants.until(*after);
    if (record.until == until || !sight.sees(*before)) continue;
    if (preview.deadline_count++ < Preview::kDeadlines) {
      preview.deadlines.push_back({std::move(record), until});
    }
  }
}

}  // namespace
}  // namespace impact

Preview preview(const engine::State& before, const engine::State& after,
                std::span<const model::Edit> edits, const Caller& viewer, Time now,
                const PreviewOptions& options) {
  const impact::Sides sides(before, after, now);
  const impact::View view(sides, viewer);
  impact::Extents extents(
      sides, std::ranges::count(edits, model::RecordKind::kType, &model::Edit::kind) > 0);
  const impact::Focus focus = impact::find_focus(sides, extents, edits);

  impact::Budget budget(options.steps);
  impact::Numbering people;
  const impact::Setting setting{sides, view, extents, budget, options.context, people};
  impact::Tally tally(setting);
  impact::inquire(setting, focus, focus.about_shifted, tally, [&](const auto&, auto& lots) {
    for (const impact::Twin resource : focus.shifted.twins()) lots.add(resource);
  });
  if (!focus.areas.empty()) {
    impact::inquire(
        setting, focus, focus.about_areas, tally,
        [&](const auto& standing, auto& lots) { impact::add_areas(sides, focus, standing, lots); });
  }

  Preview result;
  result.groups = std::move(tally).take();
  result.exact = budget.sufficed();
  result.limited = view.is_limited();
  result.context = options.context;
  impact::add_deadlines(sides, edits, viewer, result);
  return result;
}

}  // namespace ambit::admin
