// From nodes to records. Each reader reports what is wrong, and keeps the records that it can.
#pragma once

#include <vector>

#include "documents/fields.h"
#include "documents/test_case.h"
#include "model/records.h"

namespace ambit::documents {

// From the keys `entities`, `grants` and `rules`.
void read_facts(const Fields& document, model::Facts& facts);
void read_types(const Field& map, std::vector<model::TypeRecord>& types);
void read_roles(const Field& map, std::vector<model::RoleRecord>& roles);
// Only a scope type's has `tabs`.
model::Presentation read_type_presentation(const Field& map, bool is_scope);
model::Presentation read_role_presentation(const Field& map);
void read_tests(const Field& list, std::vector<TestCase>& tests);

}  // namespace ambit::documents
