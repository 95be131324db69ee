// What the benchmark times on a store that holds a fleet. Each pass views its node.
#pragma once

#include "service/node.h"
#include "timing.h"
#include "workload.h"

namespace ambit::bench {

// Small changes by tenants' administrators, each from its JSON to its being durable and published.
// In turn they create a device under a random customer, rename it, share it and delete it.
Pass change_pass(service::Node& node);
// Inserts of one row into a new file, each its own transaction, with the store's settings.
Pass bare_commit_pass(const std::filesystem::path& file);

// The median checks a second of one thread, `checks_idle` and `checks_busy`: the second is while
// another makes 200 of those changes a second. `changes_a_second` is what that one reached.
std::map<std::string, double> check_rates(service::Node& node, const std::vector<Check>& checks,
                                          std::size_t rounds);

// `restart` opens the store, and `load` reads the same facts from the folder's JSON Lines.
Passes restart_passes(const std::filesystem::path& folder, const std::filesystem::path& store);
// `preview` is of a grant of `viewer` to one user at a tenant. `tenant_list` lists its devices.
Passes preview_passes(service::Node& node);

// As a JSON object.
void print_figures(const std::map<std::string, double>& figures);

}  // namespace ambit::bench
