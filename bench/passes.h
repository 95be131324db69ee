// What the benchmark times. Each pass views its workload, and verifies every answer that it gets.
#pragma once

#include "timing.h"
#include "workload.h"

namespace ambit::bench {

// Each check's two refs, looked up in a boost::unordered_flat_map of all refs. In `floor`, a plain
// loop, the processor overlaps the cache misses of several pairs. In `floor_alone` it cannot.
Passes floor_passes(const Workload& workload);
// Each check, from its three strings.
Pass check_pass(const Workload& workload);
// The same in batches of 1,000.
Pass batch_pass(const Workload& workload);
// One for each kind in queries.tsv. An operation is a query, but for `whole_list` a result.
Passes query_passes(const Workload& workload);

}  // namespace ambit::bench
