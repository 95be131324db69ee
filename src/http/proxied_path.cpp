#include "http/proxied_path.h"

#include <algorithm>
#include <cctype>

#include "http/target.h"
#include "model/text.h"

namespace ambit::http {
namespace {

// A router that matches before it decodes would take `%61dmin` for a parameter, not for `admin`.
bool needs_no_escape(unsigned char byte) {
  return (byte < 0x80 && std::isalnum(byte) != 0) || byte == '-' || byte == '.' || byte == '_';
}

std::optional<std::string> plain_segment(std::string_view sent) {
  std::string plain;
  for (std::size_t i = 0; i < sent.size(); ++i) {
    auto byte = static_cast<unsigned char>(sent[i]);
    if (byte <= ' ' || byte == '#') return std::nullopt;
    if (byte == '%') {
      const std::optional<unsigned char> escaped = escaped_byte(sent.substr(i));
      if (!escaped || needs_no_escape(*escaped)) return std::nullopt;
      byte = *escaped;
      i += 2;
    }
    if (byte < ' ' || byte == 0x7f) return std::nullopt;
    plain += static_cast<char>(byte);
  }
  // Some servers trim spaces, and so read `.. ` as `..`.
  if (plain.find_first_not_of(". ") == std::string::npos || plain.starts_with(' ') ||
      plain.ends_with(' ') || plain.find_first_of("/\\;%") != std::string::npos ||
      model::find_invalid_utf8(plain))
    return std::nullopt;
  return plain;
}

// As the most lenient frameworks read it: PHP drops leading spaces, takes `.` for `_`, and ends a
// name at `[` or NUL.
std::string parameter_name(std::string_view pair) {
  std::string name;
  for (std::size_t i = 0; i < pair.size(); ++i) {
    const std::optional<unsigned char> escaped = escaped_byte(pair.substr(i));
    const char byte = escaped ? static_cast<char>(*escaped) : pair[i];
    if (escaped) i += 2;
    if (byte == '=' || byte == '[' || byte == '\0') break;
    if (byte != ' ' && byte != '+') name += byte == '.' ? '_' : byte;
  }
  return name;
}

}  // namespace

std::optional<std::string> plain_path(std::string_view target) {
  std::string_view rest = take_until('?', target);
  if (!rest.starts_with('/') || rest.size() > kProxiedPathBytes) return std::nullopt;
  rest.remove_prefix(1);
  std::string path;
  while (!rest.empty()) {
    const std::optional<std::string> segment = plain_segment(take_until('/', rest));
    if (!segment) return std::nullopt;
    path.append(path.empty() ? "" : "/").append(*segment);
  }
  return path;
}

bool escapes_a_word(std::string_view target, std::span<const model::Level> pattern) {
  std::string_view rest = take_until('?', target);
  take_until('/', rest);
  for (const model::Level& level : pattern) {
    const std::string_view sent = take_until('/', rest);
    for (std::size_t i = 0; level.kind == model::Level::Kind::kWord && i < sent.size(); ++i) {
      // A space, and what is not ASCII, can be sent in no other way.
      const unsigned char byte = escaped_byte(sent.substr(i)).value_or(' ');
      if (byte > ' ' && byte < 0x80) return true;
    }
  }
  return false;
}

bool overrides_method(std::string_view target) {
  take_until('?', target);
  while (!target.empty()) {
    for (std::string_view pairs = take_until('&', target); !pairs.empty();) {
      if (same_ignoring_case(parameter_name(take_until(';', pairs)), "_method")) return true;
    }
  }
  return false;
}

}  // namespace ambit::http
