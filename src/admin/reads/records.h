// The stored records, as far as a caller may see them, in the forms of docs/api.md.
// A function that names one record forbids alike if it is hidden and if it does not exist.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "admin/reads/onlooker.h"
#include "model/edit.h"

namespace ambit::admin {

// One page, in the order of the records' keys. A Page's `total` is not read.
struct Shown {
  struct Record {
    std::string key;
    std::string json;
  };

  // Keeps those of `all` that are on the page, each once.
  static Shown page_of(std::vector<Record> all, const Page& page);

  std::vector<Record> records{};
  bool more = false;
};

struct EntityQuery {
  // Every type, if it is empty.
  std::string_view type{};
  // These are as in ListQuery.
  std::optional<Ref> within{};
  bool direct = false;
  std::string_view matching{};
};

std::string show_entity(const Onlooker& caller, Ref ref);
Shown show_entities(const Onlooker& caller, const EntityQuery& query, const Page& page);

// The types and the built-in roles, as a document.
std::string show_model(const engine::State& state);
std::string show_role(const Onlooker& caller, std::string_view key);
// With `usable_at`, it takes some right there.
Shown show_roles(const Onlooker& caller, std::optional<Ref> usable_at, const Page& page);

// With neither `at` nor `to`, the caller's own.
Shown show_grants(const Onlooker& caller, std::optional<Ref> at, std::optional<std::string_view> to,
                  const Page& page);
Shown show_rules(const Onlooker& caller, Ref scope, const Page& page);

// Whether the caller may see the edit's record in the onlooker's state. False for a token.
bool sees_record_of(const Onlooker& caller, const model::Edit& edit);

}  // namespace ambit::admin
