// The stored records, as far as a caller may see them, in the forms of docs/api.md.
// A function that names one record forbids alike if it is hidden and if it does not exist.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "admin/reads/onlooker.h"
#include "model/edit.h"

namespace ambit::admin {

// One page, in the order of the records' keys. Only a list of entities reads a Page's `total`.
struct Shown {
  struct Record {
    std::string key;
    std::string json;
  };

  // Keeps those of `all` that are on the page, each once.
  static Shown page_of(std::vector<Record> all, const Page& page);

  std::vector<Record> records{};
  bool more = false;
  // Of all pages, where it was asked for.
  std::optional<std::size_t> total{};
};

struct EntityQuery {
  // Every type, if it is empty.
  std::string_view type{};
  // These are as in ListQuery.
  std::optional<Ref> within{};
  bool direct = false;
  std::string_view matching{};
};

struct RoleQuery {
  // Those that can be granted there. It takes some right there.
  std::optional<Ref> usable_at{};
  // Of those, the ones that the caller can assign.
  bool assignable = false;
  std::optional<Ref> owner{};
  // In the key or the name.
  std::string_view matching{};
};

struct RuleQuery {
  Ref scope{};
  // Each is compared with the field as it is written.
  std::optional<std::string_view> who{};
  std::optional<std::string_view> resource{};
};

std::string show_entity(const Onlooker& caller, Ref ref);
Shown show_entities(const Onlooker& caller, const EntityQuery& query, const Page& page);

// The types and the built-in roles, as a document.
std::string show_model(const engine::State& state);
std::string show_role(const Onlooker& caller, std::string_view key);
Shown show_roles(const Onlooker& caller, const RoleQuery& query, const Page& page);

// With neither `at` nor `to`, the caller's own.
Shown show_grants(const Onlooker& caller, std::optional<Ref> at, std::optional<std::string_view> to,
                  const Page& page);
Shown show_rules(const Onlooker& caller, const RuleQuery& query, const Page& page);

// Whether the caller may see the edit's record in the onlooker's state. False for a token.
bool sees_record_of(const Onlooker& caller, const model::Edit& edit);

}  // namespace ambit::admin
