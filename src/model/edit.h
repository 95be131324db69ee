// What a change did, as the store, the audit log and followers keep it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/records.h"

namespace ambit::model {

// Stores keep these numbers.
enum class RecordKind : std::uint8_t { kType, kRole, kEntity, kGrant, kRule, kToken };

// `type`, `role`, `entity`, `grant`, `rule` or `token`.
std::string_view kind_name(RecordKind kind) noexcept;

// One record, before and after. Each side is its `to_json`, or empty where it does not exist.
struct Edit {
  RecordKind kind = RecordKind::kEntity;
  // Its `key_of`.
  std::string key{};
  std::string before{};
  std::string after{};
  // The refs of the scopes whose audit log shows it: those at and above the record, before and
  // after, up to and including the first sealed one.
  std::vector<std::string> scopes{};
  // The change did not name it: it follows from a creation, a move or a deletion.
  bool implied = false;
};

// Whole records to write, and records to remove. No record is named twice.
struct Patch {
  Records put;
  // Only the fields that identify a record are read.
  Records remove;
};

}  // namespace ambit::model
