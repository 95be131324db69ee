#include "admin/plan.h"

#include "admin/rights/entrustment.h"
#include "admin/steps/steps.h"

namespace ambit::admin {
namespace {

// For a right that is needed outside a change.
void judge_alone(void (*require)(const Hearing&, EntityId), const engine::State& state,
                 const std::string& principal, const Caller& caller,
                 const Surroundings& surroundings, std::string deed) {
  model::Change none;
  Hearing hearing(state, none, caller, surroundings);
  hearing.turn_to(std::move(deed), {});
  require(hearing, hearing.stored({principal}));
}

}  // namespace

Plan plan(const engine::State& before, model::Change change, const Caller& caller,
          const Surroundings& surroundings) {
  Hearing hearing(before, change, caller, surroundings);
  if (caller.admin_area) hearing.require_administer();
  check_form(hearing);
  const bool has_emails = resolve_emails(hearing);

  Plan made;
  made.generated_roles = draft_model(hearing);
  create_entities(hearing);
  judge_roles(hearing);
  update_entities(hearing);
  change_memberships(hearing);
  change_grants(hearing);
  change_rules(hearing);
  judge_tokens(hearing);
  // Only now, since the message would have the refs behind them.
  if (has_emails) refuse_repeats(hearing);
  made.newcomers = find_newcomers(hearing);

  follow_moves(hearing);
  delete_entities(hearing);
  follow_role_deletions(hearing);
  cascade_members(hearing);

  made.after = hearing.outcome();
  hearing.refuse_if_failed();
  judge_gains(hearing, *made.after);
  check_outcome(hearing, *made.after);
  check_holder_limits(hearing, *made.after);

  made.edits = hearing.draft.edits(before, *made.after);
  made.warnings = change.diagnostics.sorted();
  // Those on stored records were given when they were written.
  std::erase_if(made.warnings, [](const Diagnostic& warning) { return warning.line == 0; });
  return made;
}

void require_revocation(const engine::State& state, const std::string& principal,
                        const Caller& caller, Time now, std::string deed) {
  judge_alone(require_revocation, state, principal, caller, {now}, std::move(deed));
}

void require_credentials(const engine::State& state, const std::string& principal,
                         const Caller& caller, Time now, std::string deed) {
  judge_alone(require_credentials, state, principal, caller, {now}, std::move(deed));
}

}  // namespace ambit::admin
