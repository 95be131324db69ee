#include "http/table_reader.h"

#include <fmt/format.h>

#include <stdexcept>

#include "ambit/diagnostic.h"
#include "documents/csv/reader.h"
#include "http/change_reply.h"

namespace ambit::http {
namespace {

documents::csv::Options options_in(const Query& query) {
  const auto given = [&](std::string_view name) {
    return std::string(query.find(name).value_or(""));
  };
  // A caller does not get to choose among all the converters of the system.
  query.choice("encoding", {"utf-8", "utf-16le", "utf-16be", "windows-1250", "windows-1251",
                            "windows-1252", "iso-8859-1", "iso-8859-2", "iso-8859-15", "macintosh",
                            "shift_jis", "gb18030", "big5", "euc-kr"});
  documents::csv::Options options{
      .encoding = given("encoding"),
      .separator = given("separator"),
      .dates = given("dates"),
      .time_zone = given("time_zone"),
      .decimal = given("decimal"),
      // Without one, a message could tell what is stored.
      .blank = query.choice("blank", {"keep", "clear"}) == 1 ? "clear" : "keep",
      .type = given("type"),
      .verbatim = query.flag("verbatim").value_or(false)};
  for (std::string_view rest = query.find("ignore_column").value_or(""); !rest.empty();) {
    const std::string_view name = trimmed(take_until(',', rest));
    if (!name.empty()) options.ignore_column.emplace_back(name);
  }
  return options;
}

}  // namespace

model::Change read_table(std::string_view bytes, const Query& query,
                         const admin::Onlooker& caller) {
  const engine::State& stored = caller.state();
  model::Change change;
  change.diagnostics.be_discreet();
  change.dry_run = query.flag("dry_run").value_or(false);
  change.if_revision = query.find("if_revision");
  try {
    documents::csv::read(std::string(kTableFile), std::string(bytes), stored, options_in(query),
                         change);
  } catch (const std::invalid_argument& error) {
    throw Refusal(Status::kBadRequest, "invalid_parameter",
                  fmt::format("An option of the import is wrong: {}.", error.what()));
  }
  if (change.diagnostics.failed()) throw LoadError(change.diagnostics.sorted());
  const std::optional<std::string_view> parent = query.find("parent");
  for (model::Put<model::EntityRecord>& put : change.put.entities) {
    // One that is hidden from the caller must fare as one that does not exist.
    if (!parent || put.record.parent || !caller.hold_on(stored.find(put.record.id.value)).empty())
      continue;
    put.record.parent = {std::string(*parent), put.record.id.at};
    put.given.add("parent");
  }
  return change;
}

}  // namespace ambit::http
