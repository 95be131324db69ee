#include "model/suggestion.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "model/text.h"

namespace ambit::model {
namespace {

constexpr std::size_t kMostEdits = 3;
constexpr std::size_t kLongestCompared = 96;
constexpr std::size_t kMostListed = 24;

char plain(char c) {
  if (c == '-' || c == ' ') return '_';
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c;
}

// Edits between the two, where a swap of neighbours is one and case or `-` for `_` is none.
// Gives up, with some larger number, once they are more than `most`.
std::size_t distance(std::string_view a, std::string_view b, std::size_t most) {
  if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > most) return most + 1;
  const auto same = std::ranges::mismatch(a, b, {}, plain, plain).in1 - a.begin();
  a.remove_prefix(static_cast<std::size_t>(same));
  b.remove_prefix(static_cast<std::size_t>(same));
  if (b.size() > kLongestCompared) return most + 1;

  using Row = std::array<unsigned char, kLongestCompared + 1>;
  Row two_back{};
  Row back{};
  Row row{};
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_back = back;
    back = row;
    row[0] = static_cast<unsigned char>(i);
    std::size_t least = row[0];
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const int change = plain(a[i - 1]) == plain(b[j - 1]) ? 0 : 1;
      int edits = std::min({back[j] + 1, row[j - 1] + 1, back[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        edits = std::min(edits, two_back[j - 2] + 1);
      }
      row[j] = static_cast<unsigned char>(edits);
      least = std::min<std::size_t>(least, row[j]);
    }
    if (least > most) return least;
  }
  return row[b.size()];
}

}  // namespace

Suggestion::Suggestion(std::string_view misspelt)
    : misspelt_(misspelt),
      best_distance_(std::clamp<std::size_t>(misspelt.size() / 3, 1, kMostEdits)) {}

void Suggestion::consider(std::string_view candidate) {
  if (first_candidates_.size() <= kMostListed) first_candidates_.emplace_back(candidate);
  if (candidate == misspelt_) return;
  const std::size_t edits = distance(misspelt_, candidate, best_distance_);
  if (edits < best_distance_ || (edits == best_distance_ && (!nearest_ || candidate < *nearest_))) {
    best_distance_ = edits;
    nearest_ = candidate;
  }
}

std::string Suggestion::help_or(std::string otherwise) const {
  return nearest_ ? fmt::format("did you mean {}?", quote(*nearest_)) : std::move(otherwise);
}

std::string Suggestion::help_or_list(std::string otherwise) const {
  if (nearest_ || first_candidates_.empty() || first_candidates_.size() > kMostListed) {
    return help_or(std::move(otherwise));
  }
  std::vector<std::string> quoted(first_candidates_.size());
  std::ranges::transform(first_candidates_, quoted.begin(), quote);
  return fmt::format("{}; known here: {}", otherwise, fmt::join(quoted, ", "));
}

}  // namespace ambit::model
