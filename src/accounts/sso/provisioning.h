// What a sign-on changes in the facts, by the operator's settings and so as the operator.
#pragma once

#include "accounts/sso/provider.h"
#include "service/transaction.h"

namespace ambit::accounts::sso {

// Throws std::runtime_error, naming the setting, unless what it names is stored and fits.
void check_against(const engine::State& state, const Settings& settings);

// Returns the ref. Throws Rejection unless the settings allow it.
std::string create_person(service::Transaction& transaction, const Settings& settings,
                          const Person& person);

// Puts them into, and takes them out of, those mapped groups that stand beside them.
void align_groups(service::Transaction& transaction, const Settings& settings,
                  const std::string& principal, const std::vector<std::string>& theirs);

}  // namespace ambit::accounts::sso
