#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/diagnostic.h"
#include "ambit/snapshot.h"

namespace ambit {

// A file's bytes, in UTF-8, UTF-16 or UTF-32. A name that ends in `.json` means JSON, and one in
// `.jsonl` or `.ndjson` JSON Lines. Any other is YAML.
struct Document {
  std::string name;
  std::string bytes;
};

struct Loaded {
  Snapshot snapshot;
  // What is valid, but surely a mistake.
  std::vector<Diagnostic> warnings;
};

// Each merges and validates the documents, or throws LoadError with everything that is wrong.
Loaded load_documents(const std::vector<Document>& documents);
// A folder stands for the `.yaml`, `.yml`, `.json`, `.jsonl` and `.ndjson` files directly in it.
Loaded load_files(const std::vector<std::filesystem::path>& paths);

// The presets built into the library, by name.
std::vector<std::string_view> preset_names();
// A preset's model, sample data and tests. Throws std::invalid_argument for an unknown name.
std::vector<Document> preset_documents(std::string_view name);

}  // namespace ambit
