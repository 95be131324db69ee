// Mistakes that an engine could plausibly make. Planting one in the evaluator shows whether the
// random worlds are rich enough to expose it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace ambit::naive {

enum class Fault : std::uint8_t {
  kNone,
  kBundleOpensUnstored,
  kAnyParentPermitted,
  kAnyGroupClaimable,
  kSuspensionNotInherited,
  kNonPrincipalIsKnown,
  kMalformedSubjectIsAnyone,
  kBundleNeedsOnlyFirstAction,
  kUntilInclusive,
  kSuspendedTargetIsLive,
  kWithIgnored,
  kWithoutIgnored,
  kWithoutOnlyAtTopLevel,
  kSuspendedGroupKeepsMembers,
  kAutomaticGroupsIgnored,
  kHoldingCountsDeadGrants,
  kHoldingCountsGrantsElsewhere,
  kHoldingCountsHoldingGrants,
  kBelowCoversTarget,
  kMembersCoversDescendants,
  kSealIgnored,
  kSealOfTargetCounts,
  kSealOfMemberIgnored,
  kSealedBeatsUnmet,
  kGroupOutranksHolding,
  kOutsideKeepsRank,
  kOnlyIgnored,
  kOutsideIgnored,
  kNamedResourceNotPreferred,
  kAllowBeatsDeny,
  kOnlyNearestScopeRules,
  kScopeRulesItself,
  kNotUnknownIsTrue,
  kMissingIsUnequal,
  kUnknownHolds,
  kRequestBeatsStored,
  kWrongKindAccepted,
  kUndeclaredAttributeAccepted,
  kRequestClaimsCreator,
};

struct NamedFault {
  Fault fault;
  std::string_view name;
};

// Every fault but kNone.
inline constexpr auto kFaults = std::to_array<NamedFault>({
    {Fault::kBundleOpensUnstored, "bundle opens unstored"},
    {Fault::kAnyParentPermitted, "any parent permitted"},
    {Fault::kAnyGroupClaimable, "any group claimable"},
    {Fault::kSuspensionNotInherited, "suspension not inherited"},
    {Fault::kNonPrincipalIsKnown, "non principal is known"},
    {Fault::kMalformedSubjectIsAnyone, "malformed subject is anyone"},
    {Fault::kBundleNeedsOnlyFirstAction, "bundle needs only first action"},
    {Fault::kUntilInclusive, "until inclusive"},
    {Fault::kSuspendedTargetIsLive, "suspended target is live"},
    {Fault::kWithIgnored, "with ignored"},
    {Fault::kWithoutIgnored, "without ignored"},
    {Fault::kWithoutOnlyAtTopLevel, "without only at top level"},
    {Fault::kSuspendedGroupKeepsMembers, "suspended group keeps members"},
    {Fault::kAutomaticGroupsIgnored, "automatic groups ignored"},
    {Fault::kHoldingCountsDeadGrants, "holding counts dead grants"},
    {Fault::kHoldingCountsGrantsElsewhere, "holding counts grants elsewhere"},
    {Fault::kHoldingCountsHoldingGrants, "holding counts holding grants"},
    {Fault::kBelowCoversTarget, "below covers target"},
    {Fault::kMembersCoversDescendants, "members covers descendants"},
    {Fault::kSealIgnored, "seal ignored"},
    {Fault::kSealOfTargetCounts, "seal of target counts"},
    {Fault::kSealOfMemberIgnored, "seal of member ignored"},
    {Fault::kSealedBeatsUnmet, "sealed beats unmet"},
    {Fault::kGroupOutranksHolding, "group outranks holding"},
    {Fault::kOutsideKeepsRank, "outside keeps rank"},
    {Fault::kOnlyIgnored, "only ignored"},
    {Fault::kOutsideIgnored, "outside ignored"},
    {Fault::kNamedResourceNotPreferred, "named resource not preferred"},
    {Fault::kAllowBeatsDeny, "allow beats deny"},
    {Fault::kOnlyNearestScopeRules, "only nearest scope rules"},
    {Fault::kScopeRulesItself, "scope rules itself"},
    {Fault::kNotUnknownIsTrue, "not unknown is true"},
    {Fault::kMissingIsUnequal, "missing is unequal"},
    {Fault::kUnknownHolds, "unknown holds"},
    {Fault::kRequestBeatsStored, "request beats stored"},
    {Fault::kWrongKindAccepted, "wrong kind accepted"},
    {Fault::kUndeclaredAttributeAccepted, "undeclared attribute accepted"},
    {Fault::kRequestClaimsCreator, "request claims creator"},
});

}  // namespace ambit::naive
