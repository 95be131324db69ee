#include "documents/walk.h"

#include <array>

#include "documents/encoding.h"
#include "documents/files.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;

constexpr std::array kDocumentKeys = {"types"sv,  "roles"sv, "entities"sv,
                                      "grants"sv, "rules"sv, "tests"sv};

void walk_file(const std::string& name, std::uint32_t file, std::string bytes,
               model::Diagnostics& diagnostics, const std::function<void(const Fields&)>& visit) {
  if (bytes.size() > byte_limit(name)) return report_too_large(name, file, diagnostics);
  std::optional<std::string> text = decode(std::move(bytes), file, diagnostics);
  if (!text) return;
  const Format format = format_of(name).value_or(Format::kYaml);
  bool empty = true;
  const DocumentSink sink = [&](const Node& root) {
    empty = false;
    visit(Fields(Field(&root, {}, diagnostics), "a document", kDocumentKeys));
  };
  if (format == Format::kYaml) parse_yaml(*text, file, diagnostics, sink);
  if (format == Format::kJson) parse_json(*text, file, diagnostics, sink);
  if (format == Format::kJsonLines) parse_json_lines(*text, file, diagnostics, sink);
  if (empty && !diagnostics.failed()) {
    diagnostics.warning({file}, "the file holds no document", "check that it was saved");
  }
}

}  // namespace

void walk_documents(const std::vector<Document>& documents,
                    const std::vector<std::filesystem::path>& paths,
                    model::Diagnostics& diagnostics,
                    const std::function<void(const Fields&)>& visit) {
  for (const Document& document : documents)
    walk_file(document.name, diagnostics.add_file(document.name), document.bytes, diagnostics,
              visit);
  bool all_read = true;
  for (const std::filesystem::path& path : find_files(paths, diagnostics)) {
    const std::uint32_t file = diagnostics.add_file(path);
    std::optional<std::string> bytes = read_file(path, file, diagnostics);
    all_read = all_read && bytes;
    if (bytes) walk_file(path, file, std::move(*bytes), diagnostics, visit);
  }
  if (!all_read) throw LoadError(diagnostics.sorted());
}

}  // namespace ambit::documents
