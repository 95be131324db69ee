#include "accounts/shared_throttle.h"

#include "model/json_writer.h"
#include "service/json_record.h"
#include "service/secrets.h"
#include "store/store.h"

namespace ambit::accounts {
namespace {

constexpr std::string_view kStrikesRow = "strikes";

Strikes stored_strikes(store::Reader& reader, const std::string& key) {
  const std::optional<store::AccountRow> row = reader.row(kStrikesRow, key);
  if (!row) return {};
  const auto record = service::JsonRecord::stored(row->json);
  return {record.number("count").value_or(0), record.time("last").value_or(Time()),
          record.time("aged").value_or(Time())};
}

void store_strikes(store::Writer& writer, const std::string& key, const Strikes& strikes,
                   Patience patience) {
  if (strikes.count <= 0) return writer.remove_row(kStrikesRow, key);
  model::JsonObject object;
  object.add("count", strikes.count).add("last", format_time(strikes.last));
  writer.put_row({.kind = std::string(kStrikesRow),
                  .key = key,
                  .json = object.add("aged", format_time(strikes.aged)).text(),
                  .expires = strikes.last + strikes.count * patience.forgetting});
}

}  // namespace

void SharedThrottle::charge(std::span<const Key> keys, Time now) {
  node_.write_aside([&](store::Writer& writer) {
    for (const Key& key : keys) {
      Strikes strikes = stored_strikes(writer, row_key(key));
      strikes.require_patience(key.patience, now);
      strikes.add(key.patience, now);
      store_strikes(writer, row_key(key), strikes, key.patience);
    }
  });
}

void SharedThrottle::refund(const Key& key) {
  node_.write_aside([&](store::Writer& writer) {
    Strikes strikes = stored_strikes(writer, row_key(key));
    --strikes.count;
    store_strikes(writer, row_key(key), strikes, key.patience);
  });
}

void SharedThrottle::forgive(const Key& key) {
  node_.write_aside([&](store::Writer& writer) { writer.remove_row(kStrikesRow, row_key(key)); });
}

// The inner hash has a fixed length, so that no hash extends to another.
std::string SharedThrottle::row_key(const Key& key) const {
  return service::hex_hash_of(secret_ + service::hex_hash_of(key.name));
}

}  // namespace ambit::accounts
