#pragma once

#include <memory>
#include <string>
#include <vector>

#include "service/node.h"
#include "store/store.h"

namespace ambit::service {

// The kind of AccountRow that makes a principal's support access to its owner emergency access,
// until it expires.
inline constexpr std::string_view kAppointingRow = "appointing";
inline std::string appointing_key(const std::string& scope, const std::string& principal) {
  return scope + "\t" + principal;
}

// A change that may be made. Its edits of tokens still have their hashes.
struct Judged {
  Outcome outcome;
  std::shared_ptr<const Tokens> tokens;
  // As in admin::Plan.
  std::vector<std::string> newcomers;
};

// It writes nothing. Throws admin::Refusal.
Judged judge(const Version& version, store::Reader& reader, model::Change change,
             const admin::Caller& caller, Time now);

}  // namespace ambit::service
