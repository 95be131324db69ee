#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambit::model {

// Finds the name that a misspelt one was probably meant to be.
class Suggestion {
 public:
  explicit Suggestion(std::string_view misspelt);

  void consider(std::string_view candidate);
  template <typename Names>
  Suggestion& among(const Names& candidates) {
    for (const auto& candidate : candidates) consider(candidate);
    return *this;
  }

  const std::optional<std::string>& nearest() const { return nearest_; }

  // "did you mean `x`?" if a candidate is near, else `otherwise`.
  std::string help_or(std::string otherwise) const;
  // The same, else the candidates themselves if there are few, else `otherwise`.
  std::string help_or_list(std::string otherwise) const;

 private:
  std::string misspelt_;
  std::size_t best_distance_;
  std::optional<std::string> nearest_;
  std::vector<std::string> first_candidates_;
};

}  // namespace ambit::model
