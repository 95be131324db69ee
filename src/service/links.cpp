#include "service/links.h"

#include "service/json_record.h"
#include "service/secrets.h"
#include "service/transaction.h"

namespace ambit::service {
namespace {

constexpr std::string_view kLinkRow = "link";

Link store_link(Transaction& transaction, const LinkTerms& terms) {
  const auto& [principal, maker, is_first] = terms;
  drop_link(transaction, principal);
  Link link{principal, "ambitlink_" + random_secret(), transaction.now() + kLinkLife};
  transaction.put(
      {.kind = std::string(kLinkRow),
       .key = hex_hash_of(link.token),
       .owner = principal,
       .json = model::json_object({{"maker", maker.ref}, {"mfa", maker.mfa}, {"first", is_first}}),
       .expires = link.expires,
       .provisional = true});
  return link;
}

}  // namespace

Link issue_link(Transaction& transaction, const std::string& principal,
                const admin::Caller& maker) {
  return store_link(transaction, {principal, maker});
}

Link issue_first_link(Transaction& transaction, const std::string& principal,
                      const admin::Caller& creator) {
  return store_link(
      transaction,
      {principal, creator.is_operator ? admin::Caller::the_operator() : creator, true});
}

void drop_link(Transaction& transaction, const std::string& principal) {
  for (const store::AccountRow& row : transaction.reader().rows_of(kLinkRow, principal))
    transaction.remove(row.kind, row.key);
}

std::optional<LinkTerms> find_link(store::Reader& reader, std::string_view token, Time now) {
  const std::optional<store::AccountRow> row = reader.row(kLinkRow, hex_hash_of(token));
  if (!row || row->expires <= now) return std::nullopt;
  const JsonRecord record = JsonRecord::stored(row->json);
  admin::Caller maker{.ref = record.text("maker"), .mfa = record.flag("mfa")};
  maker.is_operator = maker.ref.empty();
  return LinkTerms{row->owner, std::move(maker), record.flag("first")};
}

std::optional<Time> link_expiry(store::Reader& reader, const std::string& principal, Time now) {
  for (const store::AccountRow& row : reader.rows_of(kLinkRow, principal)) {
    if (row.expires > now) return row.expires;
  }
  return std::nullopt;
}

}  // namespace ambit::service
