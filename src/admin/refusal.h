#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "ambit/diagnostic.h"

namespace ambit::admin {

// Why a change or a read does not happen. `what()` is a sentence that the caller may see.
class Refusal : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t { kInvalid, kForbidden, kConflict, kTooLarge };

  struct Details {
    // What is wrong and where, for the caller. A fault in a stored record has that record's
    // description as its `file`, and line 0. Of a kForbidden, only the place may be shown.
    std::vector<Diagnostic> faults{};
    // For the audit log alone: what was tried and which right was missing,
    std::string attempt{};
    // and whose logs show it, as in model::Edit.
    std::vector<std::string> scopes{};
  };

  // `code` is a literal.
  Refusal(Kind kind, const char* code, const std::string& sentence, Details details)
      : std::runtime_error(sentence),
        kind_(kind),
        code_(code),
        details_(std::make_shared<const Details>(std::move(details))) {}

  // Every lack of rights reads the same, as does naming what the caller could not see if it
  // existed.
  static Refusal forbidden(Details details) {
    return {Kind::kForbidden, "forbidden", "You may not do this, or what it names does not exist.",
            std::move(details)};
  }

  Kind kind() const noexcept { return kind_; }
  const char* code() const noexcept { return code_; }
  const Details& details() const noexcept { return *details_; }

 private:
  Kind kind_;
  const char* code_;
  std::shared_ptr<const Details> details_;
};

}  // namespace ambit::admin
