// Records as text. Stores keep both forms, so neither may change without a migration.
#pragma once

#include <string>

#include "model/edit.h"

namespace ambit::model {

// Equal for two records of one kind exactly if they are the same record. That of an entity is its
// ref, and that of a type or role its name. The others are their identifying fields, with tabs.
std::string key_of(const TypeRecord& record);
std::string key_of(const RoleRecord& record);
std::string key_of(const EntityRecord& record);
std::string key_of(const GrantRecord& record);
std::string key_of(const RuleRecord& record);

// As a document states it, on one line and without defaults. A type or a role is its body alone.
std::string to_json(const TypeRecord& record);
std::string to_json(const RoleRecord& record);
std::string to_json(const EntityRecord& record);
std::string to_json(const GrantRecord& record);
std::string to_json(const RuleRecord& record);

// A JSON document that holds that one record. Tokens have none.
std::string document_of(RecordKind kind, std::string_view key, std::string_view json);

// For messages: "the grant of `viewer` to `user:ana` at `site:a`".
std::string describe(const TypeRecord& record);
std::string describe(const RoleRecord& record);
std::string describe(const EntityRecord& record);
std::string describe(const GrantRecord& record);
std::string describe(const RuleRecord& record);

}  // namespace ambit::model
