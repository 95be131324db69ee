// Why a decision is what it is. Entities are named by their refs.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "ambit/decision.h"
#include "ambit/query.h"
#include "ambit/request.h"

namespace ambit {

// As a document states it. A text is empty where the field is absent.
struct GrantRecord {
  std::string to{};
  std::string holding{};
  std::string role{};
  std::string at{};
  std::vector<std::string> with{};
  std::vector<std::string> without{};
  std::optional<Time> until{};

  bool operator==(const GrantRecord&) const = default;
};

// As a document states it, but with bundles and `all` written out.
struct RuleRecord {
  std::string at{};
  bool allows = false;
  std::string who{};
  std::string holding{};
  std::string only{};
  std::string outside{};
  std::vector<std::string> actions{};
  std::string resource{};

  bool operator==(const RuleRecord&) const = default;
};

enum class Obstacle : std::uint8_t {
  kExpired,
  kSuspended,            // The grant's target is
  kSealed,               // A seal is on the way
  kRoleCondition,        // The role's `when` is not true
  kPermissionCondition,  // The permission's `when` is not true
};

// A grant that matches the subject, and has a permission for the action that reaches the resource.
struct GrantFinding {
  GrantRecord grant{};
  // What makes the subject match: the groups that it is in, or for `holding` the grants that it
  // has.
  std::vector<std::string> groups{};
  std::vector<GrantRecord> held{};
  // From the resource up to the grant's target. A group follows its member.
  std::vector<std::string> way{};
  // The effective role that has the permission.
  std::string permission_role{};
  // The role's `when` and the permission's, if any.
  std::string role_condition{};
  std::string permission_condition{};
  // Empty if the grant gives the action.
  std::vector<Obstacle> obstacles{};
  // With Obstacle::kSealed: the outermost sealed entity on the way.
  std::string seal{};
};

// The verdict of one scope's rules.
struct ScopeFinding {
  std::string scope{};
  bool allows = false;
  // Nothing if no rule matches.
  std::optional<RuleRecord> winner{};
  // Those that match too, the strongest first.
  std::vector<RuleRecord> losers{};
};

// The steps of the decision, as docs/model.md numbers them.
enum class Step : std::uint8_t { kAction = 1, kResource, kSubject, kGrants, kRules };

struct ActionFinding {
  std::string action{};
  Decision decision{};
  // Nothing for an allow.
  std::optional<Step> failed_step{};
  // With Step::kSubject: the inactive entity at or above the subject.
  std::string suspended{};
  // Those that give the action, and those that would but for an obstacle. Nearest first.
  std::vector<GrantFinding> grants{};
  std::vector<GrantFinding> near_misses{};
  // Each scope whose rules govern the resource, nearest first. Empty if no grant gives the action.
  std::vector<ScopeFinding> scopes{};
  // One of these lists was cut at limits::kFindings.
  bool truncated = false;
};

struct Explanation {
  Decision decision{};
  // One, or for a bundle one for each of its actions.
  std::vector<ActionFinding> actions{};
  // The same for a person. It is plain text that holds users' names: escape it for a page.
  std::vector<std::string> sentences{};
};

// The principal to whom an answer will be shown. Records that they may not see are left out of it.
struct Viewer {
  Ref ref{};
  // For judging the viewer's own rights. If the viewer is the subject, the default is the
  // request's.
  const Properties* context = nullptr;
};

// The viewer may not ask about that subject there. A resource that does not exist gives the same.
class Forbidden : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Who may do what to `resource`, or what `subject` may do to what. Exactly one of the two is set.
struct SummaryQuery {
  std::optional<Ref> subject{};
  std::optional<Ref> resource{};
  // Only entries of this type, if it is given.
  std::string_view type{};
  Circumstances given{};
  // `after` is a ref here. Entries come by type, the platform first, and then by id.
  Page page{};
};

struct Summary {
  struct Entry {
    std::string ref{};
    std::string name{};
    // The actions that are allowed, of which there is at least one, and those that only a rule
    // denies.
    std::vector<ActionFinding> actions{};
  };

  std::vector<Entry> entries{};
  bool more = false;
  std::optional<std::size_t> total{};
};

// In the forms of docs/queries.md.
std::string to_json(const Explanation& explanation);
std::string to_json(const Summary::Entry& entry);

}  // namespace ambit
