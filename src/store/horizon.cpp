#include "store/horizon.h"

#include <fmt/format.h>

#include <sstream>

namespace ambit::store {
namespace {

constexpr std::string_view kHorizonRow = "horizon";

// A JSON string of its fields.
std::string text_of(const Horizon& horizon) {
  return fmt::format(R"(" {} {} {} {} {} {} {} {} ")", horizon.last.entry,
                     to_hex(horizon.last.hash), horizon.last_line,
                     horizon.time.time_since_epoch().count(), horizon.change.entry,
                     to_hex(horizon.change.hash), horizon.sealed_line, to_hex(horizon.seal));
}

std::istream& operator>>(std::istream& fields, Hash& hash) {
  std::string hex;
  fields >> hex;
  hash = parse_hash(hex).value_or(Hash());
  return fields;
}

}  // namespace

Horizon horizon_of(Reader& reader) {
  Horizon horizon;
  const std::optional<AccountRow> row = reader.row(kHorizonRow, "");
  if (!row) return horizon;
  std::istringstream fields(row->json);
  Time::rep time = 0;
  fields.ignore();
  fields >> horizon.last.entry >> horizon.last.hash >> horizon.last_line >> time >>
      horizon.change.entry >> horizon.change.hash >> horizon.sealed_line >> horizon.seal;
  horizon.time = Time(Time::duration(time));
  if (text_of(horizon) == row->json) return horizon;
  throw Error("the store is damaged: where its log begins cannot be read");
}

void set_horizon(Writer& writer, const Horizon& horizon) {
  writer.put_row({.kind = std::string(kHorizonRow), .json = text_of(horizon)});
}

std::string describe(const Horizon& horizon) {
  return fmt::format("entries up to {}, the last from {}, under the seal {}", horizon.last.entry,
                     format_time(horizon.time), to_hex(Sha256().add(text_of(horizon)).finish()));
}

}  // namespace ambit::store
