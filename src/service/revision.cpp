#include "service/revision.h"

#include <charconv>

namespace ambit::service {
namespace {

constexpr std::size_t kHashBytes = 8;

}  // namespace

std::string revision_of(const store::Link& link) {
  return std::to_string(link.entry) + "-" + store::to_hex(std::span(link.hash).first(kHashBytes));
}

std::optional<std::uint64_t> entry_of(std::string_view revision) {
  const std::size_t dash = revision.find('-');
  if (dash == std::string_view::npos) return std::nullopt;
  const std::string_view hash = revision.substr(dash + 1);
  if (hash.size() != 2 * kHashBytes ||
      hash.find_first_not_of("0123456789abcdef") != std::string_view::npos)
    return std::nullopt;
  return parse_number(revision.substr(0, dash));
}

std::optional<std::uint64_t> parse_number(std::string_view text) {
  std::uint64_t number = 0;
  const char* end = std::to_address(text.end());
  const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, number);
  if (error != std::errc() || stop != end) return std::nullopt;
  return number;
}

}  // namespace ambit::service
