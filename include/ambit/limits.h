// The limits on documents and requests. Input past one is refused, never cut short.
#pragma once

#include <cstddef>

namespace ambit::limits {

inline constexpr std::size_t kIdBytes = 1024;
// The name of a type, action, bundle, attribute or role, and a role's `unmet`.
inline constexpr std::size_t kNameBytes = 256;
// A display name, or one string in an attribute.
inline constexpr std::size_t kTextBytes = std::size_t{64} << 10;

inline constexpr std::size_t kTypes = 1024;
// Built-in ones included.
inline constexpr std::size_t kActionsPerType = 256;
// Entities, and likewise grants and rules.
inline constexpr std::size_t kRecords = 250'000'000;
// Levels beneath the root.
inline constexpr std::size_t kTreeDepth = 4096;

// A model's `topics`, and likewise its `routes`. Each is at most as long as a name.
inline constexpr std::size_t kPatterns = 4096;
inline constexpr std::size_t kPatternLevels = 16;

// Roles in one chain of `includes`.
inline constexpr std::size_t kIncludeDepth = 1024;

inline constexpr std::size_t kConditionBytes = std::size_t{64} << 10;
inline constexpr std::size_t kConditionDepth = 64;

// Lists and maps inside each other, in a document or in a request's body.
inline constexpr std::size_t kNesting = 64;
inline constexpr std::size_t kDocumentBytes = std::size_t{256} << 20;
inline constexpr std::size_t kJsonLinesBytes = std::size_t{2} << 30;
// In one YAML or JSON document. JSON Lines has this limit for each line.
inline constexpr std::size_t kDocumentValues = 20'000'000;
// What the anchors and aliases of one YAML file may copy, in all.
inline constexpr std::size_t kAliasValues = 1'000'000;
inline constexpr std::size_t kAliasBytes = std::size_t{64} << 20;

// Of each kind in an explanation, which says if there are more: grants, near misses, lost rules.
inline constexpr std::size_t kFindings = 100;
// Tests and junctions in a filter. A list of values is one.
inline constexpr std::size_t kFilterNodes = 10'000;
inline constexpr std::size_t kSqlParameters = 30'000;

// Errors, and likewise warnings, listed by one load. The rest are counted.
inline constexpr std::size_t kDiagnostics = 10'000;

}  // namespace ambit::limits
