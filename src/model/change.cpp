#include "model/change.h"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace ambit::model {
namespace {

constexpr auto kKeys = std::to_array<std::string_view>(
    {"id",         "parent",       "name",     "attrs",     "groups",          "created_by",
     "active",     "auto",         "ruled",    "to",        "holding",         "role",
     "at",         "with",         "without",  "until",     "effect",          "who",
     "only",       "outside",      "actions",  "resource",  "permissions",     "includes",
     "options",    "when",         "unmet",    "assigns",   "min_holders",     "max_holders",
     "owner",      "parents",      "bundles",  "principal", "scope",           "members",
     "sealed",     "external",     "one_role", "on_create", "cascade_members", "support_role",
     "admin_role", "presentation", "topics",   "routes"});
static_assert(kKeys.size() <= 64);

std::uint64_t bit_of(std::string_view key) {
  const auto* const found = std::ranges::find(kKeys, key);
  if (found == kKeys.end()) throw std::logic_error("no record has the key " + std::string(key));
  return std::uint64_t{1} << (found - kKeys.begin());
}

}  // namespace

FieldSet FieldSet::all() noexcept {
  FieldSet set;
  set.bits_ = UINT64_MAX;
  return set;
}

FieldSet& FieldSet::add(std::string_view key) {
  bits_ |= bit_of(key);
  return *this;
}

bool FieldSet::has(std::string_view key) const { return (bits_ & bit_of(key)) != 0; }

}  // namespace ambit::model
