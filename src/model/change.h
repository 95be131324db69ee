// A change as it is asked for. docs/administration.md gives its meaning.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/records.h"

namespace ambit::model {

// Some of the keys that documents give to records, such as `parent` and `until`.
class FieldSet {
 public:
  static FieldSet all() noexcept;

  // Each throws std::logic_error for a key that no record has.
  FieldSet& add(std::string_view key);
  bool has(std::string_view key) const;

 private:
  std::uint64_t bits_ = 0;
};

// Creates the record, or updates the `given` fields of the one that exists. A field that was given
// as null has its default in `record`. `attrs` go key by key, and a null value removes one.
template <typename Record>
struct Put {
  Record record{};
  FieldSet given{};
};

struct Membership {
  Text group;
  Text member;
};

struct TokenRequest {
  Text principal{};
  std::string name{};
  std::optional<Time> expires{};
};

struct Change {
  struct Puts {
    std::vector<Put<TypeRecord>> types;
    // A custom role with an empty key gets a generated one.
    std::vector<Put<RoleRecord>> roles;
    std::deque<Put<EntityRecord>> entities;
    std::deque<Put<GrantRecord>> grants;
    std::deque<Put<RuleRecord>> rules;
    // One group more for an entity, whatever others it has.
    std::deque<Membership> memberships;
    std::vector<TokenRequest> tokens;
  };
  // Of grants and rules, only the identifying fields are read.
  struct Removals {
    std::vector<Text> types;
    std::vector<Text> roles;
    std::vector<Text> entities;
    std::vector<GrantRecord> grants;
    std::vector<RuleRecord> rules;
    std::vector<Membership> memberships;
    // By id.
    std::vector<Text> tokens;
  };

  Puts put;
  Removals remove;
  // A deleted entity takes all that is beneath it along.
  bool cascade = false;
  bool dry_run = false;
  std::optional<std::string> if_revision;
  // Knows the files that the positions above point into.
  Diagnostics diagnostics;
};

}  // namespace ambit::model
