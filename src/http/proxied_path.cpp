#include "http/proxied_path.h"

#include <algorithm>
#include <cctype>
#include <charconv>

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
      const char* const digits = sent.data() + i + 1;
      if (sent.size() - i < 3 || std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2 ||
          needs_no_escape(byte))
        return std::nullopt;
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

}  // namespace ambit::http
