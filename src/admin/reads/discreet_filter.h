// A filter names entities in its values. These keep it from naming what its caller may not know of.
#pragma once

#include "admin/reads/territory.h"
#include "ambit/filter.h"

namespace ambit::admin {

// Selects those of the query's rows that are in the territory, and names no entity beside it.
// Throws FilterError if the mapping cannot say that.
Filter confined(Filter whole, const FilterQuery& query, const engine::State& state,
                const Territory& territory);

// Throws FilterError if it leaves out, by name, an entity that is not `known`.
void refuse_if_telling(const Filter& filter, const FilterQuery& query, const engine::State& state,
                       engine::FunctionRef<bool(engine::EntityId)> known);

}  // namespace ambit::admin
