#include "documents/settings_file.h"

#include "documents/encoding.h"
#include "documents/files.h"

namespace ambit::documents {

std::uint32_t read_settings_file(const std::filesystem::path& path, model::Diagnostics& diagnostics,
                                 const std::function<void(const Field&)>& visit) {
  const std::uint32_t file = diagnostics.add_file(path);
  std::optional<std::string> text = read_file(path, file, diagnostics);
  if (text && text->size() > byte_limit(path.native()))
    report_too_large(path.native(), file, diagnostics);
  if (!diagnostics.failed()) text = decode(std::move(*text), file, diagnostics);
  if (diagnostics.failed()) return file;
  const DocumentSink sink = [&](const Node& root) { visit(Field(&root, {}, diagnostics)); };
  if (format_of(path.native()) == Format::kJson) {
    parse_json(*text, file, diagnostics, sink);
  } else {
    parse_yaml(*text, file, diagnostics, sink);
  }
  return file;
}

}  // namespace ambit::documents
