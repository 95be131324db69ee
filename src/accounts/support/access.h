// Keeps a holder's grant of the `support_role` in step with their passes.
#pragma once

#include "accounts/support/pass.h"

namespace ambit::accounts {

// It is open, but someone has removed the grant that it gave. It must then end.
bool has_lost_grant(const engine::State& state, const Pass& pass, Time now);

// Each saves the pass. `actor` is whom the log names. Throws admin::Refusal.
void open_access(service::Transaction& transaction, Pass& pass, const std::string& actor);
// The grants that were made under it end too, or last only as long as another open pass.
void end_access(service::Transaction& transaction, Pass& pass, const std::string& actor);

}  // namespace ambit::accounts
