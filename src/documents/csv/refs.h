#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "engine/state.h"
#include "model/change.h"

namespace ambit::documents::csv {

// With each accent joined to its letter (Unicode's NFC). Nothing if it is so already.
std::optional<std::string> composed(std::string_view text);

// The entities that are stored, or that the change puts so far. It views the state.
class KnownRefs {
 public:
  KnownRefs(const engine::State& stored, const model::Change& change);

  // Some systems save `é` as two characters. For a ref that names nothing as it is written, this
  // is the known one that differs only in that.
  std::optional<std::string> meant_by(const std::string& ref) const;

 private:
  bool has(const std::string& ref) const;

  // Null for a reader who may not know what is stored.
  const engine::State* stored_;
  // Only those that are not ASCII.
  std::unordered_set<std::string> put_;
};

}  // namespace ambit::documents::csv
