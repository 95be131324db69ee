#include "http/message.h"

#include <fmt/format.h>

#include <algorithm>

#include "admin/refusal.h"
#include "model/json_writer.h"

namespace ambit::http {

std::optional<std::string_view> Request::header(std::string_view name) const noexcept {
  for (const Header& candidate : headers) {
    if (same_ignoring_case(candidate.name, name)) return candidate.value;
  }
  return std::nullopt;
}

Response Refusal::response() const {
  return {.status = status_,
          .body = fmt::format(R"({{"error":{},"code":{}}})", model::json_string(what()),
                              model::json_string(code_))};
}

Refusal lack_of_rights() {
  return {Status::kForbidden, "forbidden", admin::Refusal::forbidden({}).what()};
}

bool same_ignoring_case(std::string_view a, std::string_view b) noexcept {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c; };
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string_view trimmed(std::string_view text) noexcept {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::optional<std::string_view> bearer_in(std::string_view credentials) noexcept {
  constexpr std::string_view kScheme = "Bearer ";
  if (!same_ignoring_case(credentials.substr(0, kScheme.size()), kScheme)) return std::nullopt;
  credentials.remove_prefix(kScheme.size());
  return trimmed(credentials);
}

bool fits_in_header(std::string_view value) noexcept {
  return std::ranges::all_of(
      value, [](unsigned char byte) { return byte == '\t' || (byte >= 0x20 && byte != 0x7f); });
}

}  // namespace ambit::http
