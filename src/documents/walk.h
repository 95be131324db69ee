#pragma once

#include <filesystem>
#include <vector>

#include "ambit/load.h"
#include "documents/fields.h"

namespace ambit::documents {

// Passes on every document of both kinds of input that can be parsed, and reports the rest. Throws
// LoadError if a file cannot be read: whatever it defines would be reported as undefined.
void walk_documents(const std::vector<Document>& documents,
                    const std::vector<std::filesystem::path>& paths,
                    model::Diagnostics& diagnostics,
                    const std::function<void(const Fields&)>& visit);

}  // namespace ambit::documents
