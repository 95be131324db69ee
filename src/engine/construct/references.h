#pragma once

#include <optional>
#include <string_view>

#include "engine/state.h"
#include "model/diagnostics.h"

namespace ambit::engine {

// Resolves the refs in documents, and reports those that name nothing. In each function, `use`
// starts the message: "the grant is at".
class References {
 public:
  References(const State& state, model::Diagnostics& diagnostics)
      : state_(state), diagnostics_(diagnostics) {}

  // The type of a ref that is well formed, stored or not. kNoType after an error.
  TypeId type_of(const model::Text& ref, std::string_view use) const;
  // kNoEntity after an error.
  EntityId entity(const model::Text& ref, std::string_view use) const;
  // Reports that no entity of the type has the id.
  void report_missing(const model::Text& text, TypeId type, std::string_view id,
                      std::string_view use) const;

 private:
  // The same id under any type, as a ref.
  std::optional<std::string> namesake(std::string_view id) const;

  const State& state_;
  model::Diagnostics& diagnostics_;
};

}  // namespace ambit::engine
