#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace ambit {

enum class Reason : std::uint8_t {
  kNoGrant,          // No live grant gives the action there
  kUnknownResource,  // No such type, or the resource is not stored and cannot be placed
  kUnknownAction,    // The resource's type has no such action
  kInactiveSubject,  // The subject, or an entity above it, is suspended
  kUnmet,            // Only a role's `when` failed; the code is that role's `unmet`
  kSealed,           // Only a seal was in the way
  kRuleDenied,       // The winning rule of a scope denies
  kNoRule,           // A scope's rules govern the type, and none matches
  kGranted,          // The only reason that allows
};

// The answer to a request. It owns what it holds. The default denies.
class Decision {
 public:
  Decision() = default;
  explicit Decision(Reason reason) noexcept : reason_(reason) {}
  explicit Decision(std::shared_ptr<const std::string> unmet) noexcept
      : reason_(Reason::kUnmet), unmet_(std::move(unmet)) {}

  bool allowed() const noexcept { return reason_ == Reason::kGranted; }
  explicit operator bool() const noexcept { return allowed(); }

  Reason reason() const noexcept { return reason_; }
  // The reason as documents and replies spell it: `no_grant`, or a role's own `mfa_required`.
  std::string_view code() const noexcept;

 private:
  Reason reason_ = Reason::kNoGrant;
  std::shared_ptr<const std::string> unmet_;
};

}  // namespace ambit
