#include "ambit/decision.h"

namespace ambit {

std::string_view Decision::code() const noexcept {
  switch (reason_) {
    case Reason::kUnknownResource:
      return "unknown_resource";
    case Reason::kUnknownAction:
      return "unknown_action";
    case Reason::kInactiveSubject:
      return "inactive_subject";
    case Reason::kUnmet:
      if (unmet_) return *unmet_;
      break;
    case Reason::kSealed:
      return "sealed";
    case Reason::kRuleDenied:
      return "rule_denied";
    case Reason::kNoRule:
      return "no_rule";
    case Reason::kGranted:
      return "granted";
    case Reason::kNoGrant:
      break;
  }
  return "no_grant";
}

}  // namespace ambit
