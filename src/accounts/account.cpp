#include "accounts/account.h"

#include <algorithm>

#include "accounts/failure.h"
#include "service/json_record.h"

namespace ambit::accounts {
namespace {

using service::JsonRecord;

constexpr std::string_view kAccountRow = "account";
constexpr std::string_view kIdentityRow = "identity";
constexpr std::size_t kKnownNetworks = 8;

// An issuer is a URL, and so has no space.
std::string key_of(const Identity& identity) { return identity.issuer + " " + identity.subject; }

}  // namespace

Account Account::of(store::Reader& reader, const std::string& principal) {
  const std::optional<store::AccountRow> row = reader.row(kAccountRow, principal);
  if (!row) return {principal};
  const JsonRecord record = JsonRecord::stored(row->json);
  return {principal,
          record.text("password"),
          record.flag("must_change"),
          record.flag("short"),
          record.text("seed"),
          record.text("offered_seed"),
          record.number("step").value_or(0),
          record.texts("recovery_codes"),
          {record.number("wrong_codes").value_or(0), record.time("wrong_code_at").value_or(Time()),
           record.time("wrong_codes_aged").value_or(Time())},
          record.texts("networks")};
}

void Account::save(service::Transaction& transaction) const {
  const Properties fields{
      {"password", password},
      {"must_change", must_change},
      {"short", is_short},
      {"seed", seed},
      {"offered_seed", offered_seed},
      {"step", step},
      {"recovery_codes", Value::List(recovery_codes.begin(), recovery_codes.end())},
      {"wrong_codes", wrong_codes.count},
      {"wrong_code_at", format_time(wrong_codes.last)},
      {"wrong_codes_aged", format_time(wrong_codes.aged)},
      {"networks", Value::List(networks.begin(), networks.end())}};
  transaction.put({std::string(kAccountRow), principal, principal, model::json_object(fields)});
}

bool Account::knows(const std::string& network) const {
  return std::ranges::count(networks, network) > 0;
}

void Account::learn(const std::string& network) {
  std::erase(networks, network);
  networks.insert(networks.begin(), network);
  networks.resize(std::min(networks.size(), kKnownNetworks));
}

std::string owner_of(store::Reader& reader, const Identity& identity) {
  const std::optional<store::AccountRow> row = reader.row(kIdentityRow, key_of(identity));
  return row ? row->owner : "";
}

std::vector<Identity> identities_of(store::Reader& reader, const std::string& principal) {
  std::vector<Identity> identities;
  for (const store::AccountRow& row : reader.rows_of(kIdentityRow, principal)) {
    const std::size_t space = row.key.find(' ');
    identities.push_back({row.key.substr(0, space), row.key.substr(space + 1)});
  }
  return identities;
}

void add_identity(service::Transaction& transaction, const std::string& principal,
                  const Identity& identity) {
  const std::string owner = owner_of(transaction.reader(), identity);
  if (!owner.empty() && owner != principal)
    throw conflict("identity_taken", "That identity already signs in to another account.");
  transaction.put({std::string(kIdentityRow), key_of(identity), principal, "{}"});
}

void drop_identities(service::Transaction& transaction, const std::string& principal) {
  for (const store::AccountRow& row : transaction.reader().rows_of(kIdentityRow, principal))
    transaction.remove(row.kind, row.key);
}

bool can_sign_in(store::Reader& reader, const std::string& principal) {
  return !Account::of(reader, principal).password.empty() ||
         !identities_of(reader, principal).empty();
}

}  // namespace ambit::accounts
