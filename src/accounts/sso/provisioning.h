// What a sign-on changes in the facts, by the operator's settings and so as the operator.
#pragma once

#include "accounts/sso/provider.h"
#include "service/transaction.h"

namespace ambit::accounts::sso {

// The settings that name what is not stored, or does not fit. A tenant can bring that about, so it
// must not stop the server.
std::vector<std::string> idle_settings(const engine::State& state, const Settings& settings);

// Returns the ref. Throws Rejection unless the settings allow it.
std::string create_person(service::Transaction& transaction, const Settings& settings,
                          const Person& person);

// Puts them into, and takes them out of, those mapped groups that stand beside them.
void align_groups(service::Transaction& transaction, const Settings& settings,
                  const std::string& principal, const std::vector<std::string>& theirs);

}  // namespace ambit::accounts::sso
