// Looking after another person's account.
#pragma once

#include <string>
#include <string_view>

#include "service/transaction.h"

namespace ambit::accounts {

// Throws admin::Refusal unless it is another person, as whom the caller may act. `deed` is as in
// "give a password to".
void require_charge_of(const service::Transaction& transaction, const admin::Caller& caller,
                       const std::string& principal, std::string_view deed);

// The password stays until the link is used.
service::Link give_link(service::Transaction& transaction, const admin::Caller& caller,
                        const std::string& principal);

// Whose link it is: a person's, or the platform's for its first administrator. Each throws
// admin::Refusal if it is not live, and the second uses it up.
std::string link_holder(service::Node& node, std::string_view token);
std::string take_link(service::Transaction& transaction, std::string_view token);

// Which means of signing in the person has, without their secrets. It checks no right.
model::JsonObject account_json(store::Reader& reader, const std::string& principal, Time now);

}  // namespace ambit::accounts
