#include "documents/csv/reader.h"

#include <fmt/format.h>

#include <filesystem>

#include "documents/csv/decoding.h"
#include "documents/csv/records.h"
#include "model/text.h"

namespace ambit::documents::csv {

bool is_csv(std::string_view name) {
  const std::string ending = model::fold_case(std::filesystem::path(name).extension().native());
  return ending == ".csv" || ending == ".tsv" || ending == ".txt";
}

void read(const std::string& name, std::string bytes, const engine::State& stored,
          const Options& options, model::Change& change) {
  const Settings settings(options);
  model::Diagnostics& diagnostics = change.diagnostics;
  const std::uint32_t file = diagnostics.add_file(name);
  if (bytes.size() > kFileBytes) {
    return diagnostics.error(
        {file}, fmt::format("the file is larger than {} MiB, the limit", kFileBytes >> 20),
        "split it into several files, each with the header");
  }
  const std::optional<std::string> text =
      decode_table(std::move(bytes), options.encoding, file, diagnostics);
  if (!text) return;
  const Types types = types_of(*stored.schema, change);
  const std::optional<Header> header =
      read_header(*text, settings.separator, options, types, file, diagnostics);
  if (!header) return;

  RecordReader reader(*header, types, options, settings, stored, change);
  Row row;
  bool any = false;
  for (Rows rows = header->body; rows.next(row); any = true) reader.survey(row);
  for (Rows rows = header->body; rows.next(row);) reader.read(row);
  reader.finish();
  if (!any)
    diagnostics.warning(header->row.at, "no row follows the header", "check that it was saved");
}

}  // namespace ambit::documents::csv
