#include "documents/stored_reader.h"

#include <array>

#include "documents/readers.h"
#include "model/record_text.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;

constexpr std::array kKeys = {"types"sv, "roles"sv, "entities"sv, "grants"sv, "rules"sv};
constexpr std::size_t kBatchBytes = std::size_t{256} << 10;

}  // namespace

StoredReader::StoredReader(model::Records& records, model::Diagnostics& diagnostics,
                           std::string origin)
    : records_(records),
      diagnostics_(diagnostics),
      file_(diagnostics.add_file(std::move(origin))) {}

void StoredReader::add(model::RecordKind kind, std::string_view key, std::string_view json) {
  lines_.append(model::document_of(kind, key, json)).push_back('\n');
  if (lines_.size() >= kBatchBytes) finish();
}

void StoredReader::finish() {
  if (lines_.empty()) return;
  parse_json_lines(lines_, file_, diagnostics_, [&](const Node& root) {
    const Fields document(Field(&root, {}, diagnostics_), "a document", kKeys);
    if (document["types"]) read_types(document["types"], records_.types);
    if (document["roles"]) read_roles(document["roles"], records_.roles);
    read_facts(document, records_.facts);
  });
  lines_.clear();
}

}  // namespace ambit::documents
