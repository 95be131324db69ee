#pragma once

#include <string>
#include <string_view>

#include "model/edit.h"

namespace ambit::documents {

// Reads records back from their keys and their `to_json`.
class StoredReader {
 public:
  // Both must outlive it. Positions are in a file named `origin`, and their lines mean nothing.
  StoredReader(model::Records& records, model::Diagnostics& diagnostics, std::string origin);

  // The record may not be there until `finish`. It is not a token.
  void add(model::RecordKind kind, std::string_view key, std::string_view json);
  void finish();

 private:
  model::Records& records_;
  model::Diagnostics& diagnostics_;
  std::uint32_t file_;
  std::string lines_;
};

}  // namespace ambit::documents
