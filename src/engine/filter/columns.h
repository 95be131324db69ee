#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/filter/predicate.h"
#include "engine/state.h"

namespace ambit::engine {

// A mapping, checked against the model. A term that names an entity gives its ref.
struct Columns {
  // Throws FilterError.
  Columns(const model::Schema& schema, const model::Type& type, const Mapping& mapping);

  // Null if there is none.
  const Term* ancestor(TypeId type) const;

  std::optional<Term> id;
  std::optional<Term> parent;
  std::optional<Term> created_by;
  std::map<TypeId, Term> ancestors;
  // By attribute number.
  std::map<std::uint32_t, Term> attrs;
};

Predicate is_null(const Term& term);
// `term` is one of `values`, or with `wanted` false is another value. A prefix is taken off both.
Predicate is_among(Term term, std::vector<Value> values, bool wanted = true);

// Throws FilterError unless it is `column` or `table.column`, in letters, digits and `_`.
void check_column_name(const std::string& name);

}  // namespace ambit::engine
