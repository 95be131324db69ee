// What the parts of the generator share. Other tests need only random_world.h.
#pragma once

#include <chrono>
#include <cstdint>

#include "naive/random.h"
#include "naive/world.h"

namespace ambit::naive {

// Ways to outgrow an engine's inline arrays, one-word masks and linear searches.
enum class Crowd : std::uint8_t {
  kNone,
  kGroups,    // One entity in more than 10 groups
  kGrants,    // More than 50 grantees at one target, and more than 50 grants to one subject
  kRules,     // More than 50 rules on one resource
  kDepth,     // More than 20 levels
  kSiblings,  // Hundreds of one type under one parent
  kModel,     // More than 64 types, actions of one type, and roles
};

// Most grants that end do so at or next to this moment, which is long past.
inline constexpr Time kBoundary =
    std::chrono::sys_days{std::chrono::year{2020} / 6 / 1} + std::chrono::hours{12};

// The stages, in order. Each refers only to what those before it added.
void add_types(World& world, Crowd crowd, Random& random);
void add_entities(World& world, Crowd crowd, Random& random);
void add_roles(World& world, Crowd crowd, Random& random);
void add_grants(World& world, Crowd crowd, Random& random);
void add_rules(World& world, Crowd crowd, Random& random);

// The attributes that types choose from, each with its usual kind. The context and the properties
// of actions use the same names.
const std::vector<Attribute>& usual_attributes();

// From pools so small that two draws are often equal. A ref names a stored entity.
Value random_value(const World& world, Kind kind, Random& random);
Kind random_kind(Random& random);
// Of any kind, or of none that an attribute may have: null, an object, a mixed list.
Value random_stray_value(const World& world, Random& random);

// It names only attributes that a principal, or one of `resource_types`, declares.
Condition random_condition(const World& world, const std::vector<const Type*>& resource_types,
                           Random& random);

// An action or bundle of the type; mostly one of a few, so that permissions and rules overlap.
std::string random_action(const Type& type, Random& random);
// Of any form. A `holding` mostly names what one of the grants so far gives.
Grantee random_grantee(const World& world, Random& random);
// Whether the role is built in, or its owner is at or above the entity.
bool is_usable_at(const World& world, const Role& role, const Entity& entity);
// Grants the role unless that would make the world invalid.
void try_to_add(World& world, Grant grant);

Entities principals_of(const World& world);
Entities groups_of(const World& world);
Entities scopes_of(const World& world);

}  // namespace ambit::naive
