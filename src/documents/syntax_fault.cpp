#include "documents/syntax_fault.h"

#include <fmt/format.h>

#include "ambit/limits.h"

namespace ambit::documents {

void check_size(model::Position at, std::size_t depth, std::size_t count) {
  if (depth > limits::kNesting) {
    throw SyntaxFault(
        at, fmt::format("lists and maps are nested more than {} deep, the limit", limits::kNesting),
        "look for brackets that are never closed; records name their parent and do not nest");
  }
  if (count > limits::kDocumentValues) {
    throw SyntaxFault(
        at, fmt::format("the document has more than {} values, the limit", limits::kDocumentValues),
        "use JSON Lines, with one record a line, for bulk data");
  }
}

}  // namespace ambit::documents
