#include "documents/files.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <set>
#include <system_error>

#include "ambit/limits.h"
#include "model/suggestion.h"

namespace ambit::documents {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> documents_in(const fs::path& folder, std::error_code& error) {
  std::vector<fs::path> found;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    std::error_code ignored;
    // Editors and archivers leave hidden files with the same ending.
    if (format_of(name) && !name.starts_with('.') && !entry->is_directory(ignored)) {
      found.push_back(entry->path());
    }
  }
  std::ranges::sort(found);
  return found;
}

std::string help_for_missing(const fs::path& path) {
  std::error_code ignored;
  model::Suggestion suggestion(path.filename().string());
  for (const fs::path& other :
       documents_in(path.has_parent_path() ? path.parent_path() : ".", ignored)) {
    suggestion.consider(other.filename().string());
  }
  return suggestion.help_or("check the path and its permissions");
}

}  // namespace

std::optional<Format> format_of(std::string_view name) {
  std::string ending = fs::path(name).extension();
  std::ranges::transform(ending, ending.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  if (ending == ".yaml" || ending == ".yml") return Format::kYaml;
  if (ending == ".json") return Format::kJson;
  if (ending == ".jsonl" || ending == ".ndjson") return Format::kJsonLines;
  return std::nullopt;
}

std::size_t byte_limit(std::string_view name) {
  return format_of(name) == Format::kJsonLines ? limits::kJsonLinesBytes : limits::kDocumentBytes;
}

std::vector<fs::path> find_files(const std::vector<fs::path>& paths,
                                 model::Diagnostics& diagnostics) {
  std::vector<fs::path> files;
  std::set<fs::path> seen;
  for (const fs::path& path : paths) {
    std::error_code error;
    const bool folder = fs::is_directory(path, error);
    const std::vector<fs::path> found = folder ? documents_in(path, error) : std::vector{path};
    if (folder && (error || found.empty())) {
      diagnostics.error(
          {diagnostics.add_file(path)},
          error ? "the folder cannot be read: " + error.message() : "the folder has no documents",
          "name `.yaml`, `.json` or `.jsonl` files, or the folder that holds them");
    }
    for (const fs::path& file : found) {
      const fs::path real = fs::canonical(file, error);
      if (seen.insert(error ? file : real).second) files.push_back(file);
    }
  }
  return files;
}

std::optional<std::string> read_file(const fs::path& path, std::uint32_t file,
                                     model::Diagnostics& diagnostics) {
  const auto close = [](std::FILE* stream) { static_cast<void>(std::fclose(stream)); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(path.c_str(), "rbe"), close);
  const auto refuse = [&] {
    const std::string cause = std::generic_category().message(errno);
    diagnostics.error({file}, "the file cannot be read: " + cause, help_for_missing(path));
    return std::nullopt;
  };
  if (!stream) return refuse();
  const std::size_t limit = byte_limit(path.native());
  std::error_code no_size;
  const std::uintmax_t size = fs::file_size(path, no_size);
  if (!no_size && size > limit) {
    report_too_large(path.native(), file, diagnostics);
    return std::nullopt;
  }
  constexpr std::size_t kStep = std::size_t{64} << 10;
  std::string bytes;
  bytes.reserve((no_size ? 0 : size) + kStep);
  while (bytes.size() <= limit && std::feof(stream.get()) == 0) {
    const std::size_t had = bytes.size();
    bytes.resize(had + kStep);
    bytes.resize(had + std::fread(&bytes[had], 1, kStep, stream.get()));
    if (std::ferror(stream.get()) != 0) return refuse();
  }
  return bytes;
}

void report_too_large(std::string_view name, std::uint32_t file, model::Diagnostics& diagnostics) {
  diagnostics.error(
      {file},
      "the file is larger than " + std::to_string(byte_limit(name) >> 20) + " MiB, the limit",
      "split it into several files; JSON Lines suits bulk data best");
}

}  // namespace ambit::documents
