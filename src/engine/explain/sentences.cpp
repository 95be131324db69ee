#include <fmt/format.h>

#include "engine/explain/findings.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::printable;
using model::quote;

class Writer {
 public:
  Writer(const State& state, const Request& request, const Sight& sight)
      : state_(state),
        request_(request),
        sight_(sight),
        subject_(sight.name(request.subject.to_string())),
        resource_(sight.name(request.resource.to_string())) {}

  std::vector<std::string> write(const Explanation& explanation) && {
    say("{} {} {} {}.", subject_, explanation.decision.allowed() ? "may" : "may not",
        printable(request_.action), resource_);
    for (const ActionFinding& finding : explanation.actions) {
      if (finding.action != request_.action) {
        say("That takes {}, which is {}.", quote(finding.action),
            finding.decision.allowed() ? "allowed" : "denied");
      }
      write(finding);
    }
    return std::move(sentences_);
  }

 private:
  template <typename... Parts>
  void say(fmt::format_string<const Parts&...> pattern, const Parts&... parts) {
    sentences_.push_back(fmt::format(pattern, parts...));
  }

  void write(const ActionFinding& finding) {
    const Step last = finding.failed_step.value_or(Step::kRules);
    if (last < Step::kGrants) return write_early_denial(finding);
    if (last == Step::kGrants) {
      say("No grant gives them {} there.", quote(finding.action));
    } else if (finding.grants.empty()) {
      say("A grant that you may not see gives them {}.", quote(finding.action));
    }
    for (const GrantFinding& grant : finding.grants) write_grant(grant, finding.action);
    // Beside a grant that works, those that do not are noise to a reader.
    if (last == Step::kGrants) {
      for (const GrantFinding& miss : finding.near_misses) write_near_miss(miss);
    }
    bool refusal_shown = false;
    for (const ScopeFinding& scope : finding.scopes) {
      write_scope(scope);
      refusal_shown = refusal_shown || !scope.allows;
    }
    if (finding.failed_step == Step::kRules && !refusal_shown) {
      say("But rules that you may not see do not allow it.");
    }
    if (finding.truncated) say("More records apply than are shown here.");
  }

  void write_early_denial(const ActionFinding& finding) {
    const std::string type = quote(request_.resource.type);
    if (finding.failed_step == Step::kSubject) {
      say("They are suspended{}.",
          finding.suspended.empty() || finding.suspended == request_.subject.to_string()
              ? ""
              : ", because " + sight_.name(finding.suspended) + " is");
    } else if (finding.failed_step == Step::kResource) {
      say("It is not stored, and cannot be judged as a new or external {} with a valid parent.",
          type);
    } else if (finding.decision.reason() == Reason::kUnknownAction) {
      say("The type {} has no action {}.", type, quote(finding.action));
    } else {
      say("The model has no type {}.", type);
    }
  }

  std::string role(const std::string& key) const {
    const model::Role& found = (*state_.roles)[state_.roles->find(key)];
    return found.name.empty() ? quote(key)
                              : fmt::format("{} ({})", printable(found.name), quote(key));
  }

  std::string place(const std::string& ref) const {
    return ref == model::kRootRef ? "the platform" : sight_.name(ref);
  }

  std::string who(const std::string& to, const std::string& holding) const {
    if (!holding.empty()) return fmt::format("those who hold {} at {}", role(holding), place(to));
    if (to == "anyone") return to;
    const Ref ref(to);
    const bool group = (*state_.schema)[state_.schema->find(ref.type)].group;
    if (ref.id == "*")
      return fmt::format(fmt::runtime(group ? "members of any {}" : "every {}"),
                         printable(ref.type));
    if (group) return "the group " + sight_.name(to);
    return to == request_.subject.to_string() ? "them" : sight_.name(to);
  }

  std::string grant_text(const GrantRecord& grant) const {
    return fmt::format("the role {} at {}, granted to {}", role(grant.role), place(grant.at),
                       who(grant.to, grant.holding));
  }

  std::string names(const std::vector<std::string>& refs, std::string_view separator) const {
    std::string text;
    for (const std::string& ref : refs)
      text.append(text.empty() ? "" : separator).append(place(ref));
    return text;
  }

  void write_grant(const GrantFinding& found, const std::string& action) {
    const GrantRecord& grant = found.grant;
    say("They have {} from {}{}{}.", quote(action), grant_text(grant),
        grant.until ? ", until " + format_time(*grant.until) : "",
        found.permission_role == grant.role
            ? ""
            : "; it brings the role " + role(found.permission_role));
    if (!found.groups.empty()) say("They are a member of {}.", names(found.groups, " and "));
    for (const GrantRecord& held : found.held) say("They hold it through {}.", grant_text(held));
    if (found.way.size() > 1)
      say("The grant reaches it this way: {}.",
          names({found.way.rbegin(), found.way.rend()}, " > "));
    for (const std::string* condition : {&found.role_condition, &found.permission_condition}) {
      if (!condition->empty()) say("Its condition {} is met.", quote(*condition));
    }
  }

  std::string obstacle_text(Obstacle obstacle, const GrantFinding& miss) const {
    switch (obstacle) {
      case Obstacle::kExpired:
        return "it expired at " + format_time(miss.grant.until.value_or(Time()));
      case Obstacle::kSuspended:
        return place(miss.grant.at) + " is suspended";
      case Obstacle::kSealed:
        return miss.seal.empty() ? "a seal is in the way"
                                 : sight_.name(miss.seal) + " is sealed against grants from above";
      case Obstacle::kRoleCondition:
        return fmt::format("the role's condition {} is not met", quote(miss.role_condition));
      case Obstacle::kPermissionCondition:
        break;
    }
    return fmt::format("the condition {} is not met", quote(miss.permission_condition));
  }

  void write_near_miss(const GrantFinding& miss) {
    std::string obstacles;
    for (const Obstacle obstacle : miss.obstacles) {
      obstacles.append(obstacles.empty() ? "" : ", and ").append(obstacle_text(obstacle, miss));
    }
    say("They would have it from {}, but {}.", grant_text(miss.grant), obstacles);
  }

  std::string rule_text(const RuleRecord& rule) const {
    const Ref resource(rule.resource);
    return fmt::format("the rule that {} it {} {}{}{} on {}", rule.allows ? "allows" : "denies",
                       rule.allows ? "for" : "to", who(rule.who, rule.holding),
                       rule.only.empty() ? "" : " of type " + printable(rule.only),
                       rule.outside.empty() ? "" : " outside any " + printable(rule.outside),
                       resource.id == "*" ? "every " + printable(resource.type) : resource_);
  }

  void write_scope(const ScopeFinding& scope) {
    if (!scope.winner) {
      return say("But in {}, a rule must allow it too, and none matches.", place(scope.scope));
    }
    say("{} {}, {} decides.", scope.allows ? "In" : "But in", place(scope.scope),
        rule_text(*scope.winner));
    for (const RuleRecord& loser : scope.losers)
      say("It takes precedence over {}.", rule_text(loser));
  }

  const State& state_;
  const Request& request_;
  const Sight& sight_;
  std::string subject_;
  std::string resource_;
  std::vector<std::string> sentences_;
};

}  // namespace

std::vector<std::string> put_in_words(const State& state, const Request& request,
                                      const Explanation& explanation, const Sight& sight) {
  return Writer(state, request, sight).write(explanation);
}

}  // namespace ambit::engine
