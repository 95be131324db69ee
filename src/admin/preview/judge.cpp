#include "admin/preview/judge.h"

#include <algorithm>

#include "admin/preview.h"
#include "admin/preview/conditions.h"
#include "engine/decide/decide.h"
#include "engine/decide/grant_step.h"
#include "engine/decide/rule_step.h"

namespace ambit::admin::impact {
namespace {

using engine::Question;

// A condition that the stored facts leave open. It is empty if there is none.
struct Proviso {
  bool is_implied_by(const Proviso& other) const {
    return source.empty() || (source == other.source && trace == other.trace);
  }

  std::string_view source{};
  std::string trace{};
};

// One way in which a request could be allowed.
struct Term {
  bool covers(const Term& other) const {
    return until >= other.until && role.is_implied_by(other.role) &&
           permission.is_implied_by(other.permission);
  }

  Time until = Time::max();
  Proviso role{};
  Proviso permission{};
};

// Nothing if the condition cannot hold. `when` may be null.
std::optional<Proviso> proviso_of(const model::Condition* when, const Question& question) {
  if (!when) return Proviso();
  Proviso proviso{when->source};
  const Holds holds = foresee(*when, question, proviso.trace);
  if (holds == Holds::kNever) return std::nullopt;
  return holds == Holds::kAlways ? Proviso() : proviso;
}

// One subject and one resource, in one state.
class Hearing {
 public:
  Hearing(const Sides& sides, Side side, Twin subject, EntityId id, const Facet& facet,
          const Circumstances& given)
      : sides_(sides),
        state_(sides[side]),
        given_(given),
        ref_(sides.ref(subject)),
        subject_(subject_on(sides, side, subject, ref_)),
        resource_(sides.resource(side, id, facet, properties_)) {
    if (!resource_ || subject_.suspended() || (subject != kStranger && !subject_.known())) return;
    engine::any_grant(state_, subject_, *resource_, [&](const auto& grant, const auto& route) {
      if (!sides.moment().has_expired(state_.grants, grant) &&
          !state_.entities[route.target].is(engine::Entity::kSuspended)) {
        live_.emplace_back(grant, route);
      }
      return false;
    });
  }

  std::size_t grant_count() const { return live_.size(); }
  // Those of the action that was last heard.
  const std::vector<Term>& terms() const { return terms_; }

  // Whether the action is allowed.
  bool hear(std::optional<model::ActionId> action) {
    terms_.clear();
    if (live_.empty() || !action) return false;
    if (resource_->stored == kNoEntity && !engine::is_judged_unstored(*resource_->type, *action)) {
      return false;
    }
    const Question question{state_, sides_.moment(), subject_, *action, *resource_, given_};
    for (const auto& [grant, route] : live_) add_terms(question, grant, route);
    if (terms_.empty()) return false;
    if (engine::decide(question).allowed()) return true;
    if (engine::judge_rules(question) != Reason::kGranted) terms_.clear();
    return false;
  }

 private:
  void add_terms(const Question& question, const engine::Grant& grant, const engine::Route& route) {
    const engine::Access& access = state_.grants.access(grant);
    const model::Operation operation = question.operation();
    if (!access.at_most(operation).reaches(route.relation, route.sealed)) return;
    const std::optional<Proviso> role = proviso_of(access.when.get(), question);
    if (!role) return;
    const Time until = state_.grants.until(grant).value_or(Time::max());
    if (access.coverage[operation].reaches(route.relation, route.sealed)) {
      return terms_.push_back({until, *role});
    }
    for (const engine::Access::Conditional& permission : access.conditionals_for(operation)) {
      if (!permission.coverage.reaches(route.relation, route.sealed)) continue;
      if (std::optional<Proviso> own = proviso_of(permission.when.get(), question)) {
        terms_.push_back({until, *role, std::move(*own)});
      }
    }
  }

  const Sides& sides_;
  const engine::State& state_;
  const Circumstances& given_;
  Ref ref_;
  engine::Subject subject_;
  Properties properties_;
  std::optional<engine::Resource> resource_;
  std::vector<std::pair<engine::Grant, engine::Route>> live_;
  std::vector<Term> terms_;
};

bool goes_beyond(const std::vector<Term>& terms, const std::vector<Term>& others) {
  return std::ranges::any_of(terms, [&](const Term& term) {
    return std::ranges::none_of(others, [&](const Term& other) { return other.covers(term); });
  });
}

}  // namespace

engine::Subject subject_on(const Sides& sides, Side side, Twin subject, const Ref& ref) {
  const engine::State& state = sides[side];
  const engine::Entities::Found stored = state.entities.at(subject[side]);
  return {state, sides.moment(), ref, stored.entity ? stored.entity->type : model::kNoType, stored};
}

Verdict judge(const Sides& sides, Twin subject, Twin resource, const Facet& facet,
              const Actions& actions, const Properties& context, Budget& budget) {
  const Circumstances given{.context = &context};
  Hearing before(sides, kBefore, subject, resource[kBefore], facet, given);
  Hearing after(sides, kAfter, subject, resource[kAfter], facet, given);
  const std::size_t grants = before.grant_count() + after.grant_count();
  budget.spend(2 + grants);
  Verdict verdict;
  const std::vector<SharedType::Action>& all = sides.types()[facet.type].actions;
  for (std::size_t i = 0; grants > 0 && i < all.size(); ++i) {
    if (!actions[i]) continue;
    const bool had = before.hear(all[i].id[kBefore]);
    const bool has = after.hear(all[i].id[kAfter]);
    budget.spend(before.terms().size() + after.terms().size());
    budget.spend_moves(grants + before.terms().size() * after.terms().size());
    const auto set = [&](Preview::Effect effect) {
      verdict[static_cast<std::size_t>(effect)].set(i);
    };
    if (had && !has) {
      set(Preview::Effect::kLose);
    } else if (goes_beyond(before.terms(), after.terms())) {
      set(Preview::Effect::kMayLose);
    }
    if (has && !had) {
      set(Preview::Effect::kGain);
    } else if (goes_beyond(after.terms(), before.terms())) {
      set(Preview::Effect::kMayGain);
    }
  }
  return verdict;
}

View::View(const Sides& sides, const Caller& viewer)
    : sides_(sides),
      limited_(!viewer.is_operator),
      ref_(viewer.ref),
      viewer_(limited_ ? sides.find(ref_) : kStranger),
      context_(viewer.context()) {}

bool View::sees(Twin entity) const {
  if (!limited_ || entity == kStranger || entity == viewer_ || entity[kAfter] == engine::kRoot) {
    return true;
  }
  const Side side = entity[kBefore] == kNoEntity ? kAfter : kBefore;
  return may("read", side, entity[side]);
}

bool View::sees_subject(Twin subject) const {
  return sees(subject) || std::ranges::any_of(kSides, [&](Side side) {
           return subject[side] != kNoEntity &&
                  std::ranges::any_of(
                      sides_[side].grants.stakes(Who(Who::Kind::kPrincipal, subject[side])),
                      [&](const auto& stake) { return may("list_members", side, stake.target); });
         });
}

bool View::may(std::string_view action, Side side, EntityId id) const {
  const engine::Subject subject = subject_on(sides_, side, viewer_, ref_);
  const engine::Resource resource = engine::Resource::of(sides_[side], id, nullptr);
  const Circumstances given{.context = &context_};
  return subject.known() && engine::decide({sides_[side], sides_.moment(), subject,
                                            resource.type->expand(action).front(), resource, given})
                                .allowed();
}

}  // namespace ambit::admin::impact
