#include "model/text.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <array>
#include <cstdint>

#include "ambit/limits.h"

namespace ambit::model {
namespace {

char lower_ascii(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c; }

constexpr std::int32_t kInvalid = -1;
constexpr std::size_t kQuotedBytes = 120;

// Takes one code point off `text`, or one byte if there is no valid one.
std::int32_t take_code_point(std::string_view& text) noexcept {
  std::int32_t code = static_cast<unsigned char>(text.front());
  utf8proc_ssize_t size = 1;
  if (code >= 0x80) {
    size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                            static_cast<utf8proc_ssize_t>(text.size()), &code);
  }
  text.remove_prefix(size < 0 ? 1 : static_cast<std::size_t>(size));
  return size < 0 ? kInvalid : code;
}

bool is_control(std::int32_t code) noexcept { return code < 0x20 || (code >= 0x7f && code < 0xa0); }

bool is_invisible(std::int32_t code) noexcept {
  const utf8proc_category_t category = utf8proc_category(code);
  return category == UTF8PROC_CATEGORY_CF || category == UTF8PROC_CATEGORY_ZL ||
         category == UTF8PROC_CATEGORY_ZP || (category == UTF8PROC_CATEGORY_ZS && code != ' ');
}

std::optional<std::string_view> content_fault(std::string_view text) noexcept {
  if (text.empty()) return "is empty";
  if (text == "*") return "is reserved";
  while (!text.empty()) {
    const std::int32_t code = take_code_point(text);
    if (code == kInvalid) return "is not valid UTF-8";
    if (is_control(code)) return "contains a control character";
  }
  return std::nullopt;
}

std::string escape(std::string_view text, std::size_t most_bytes) {
  std::string out;
  while (!text.empty() && out.size() < most_bytes) {
    const std::string_view before = text;
    const std::int32_t code = take_code_point(text);
    if (code == kInvalid) {
      out += fmt::format("\\x{:02x}", static_cast<unsigned char>(before.front()));
    } else if (is_control(code) || is_invisible(code)) {
      out += fmt::format("\\u{:04x}", code);
    } else {
      out += before.substr(0, before.size() - text.size());
    }
  }
  if (!text.empty()) out += "...";
  return out;
}

}  // namespace

std::optional<std::string_view> id_fault(std::string_view id) noexcept {
  static_assert(limits::kIdBytes == 1024);
  if (id.size() > limits::kIdBytes) return "is longer than 1,024 bytes";
  return content_fault(id);
}

std::optional<std::string_view> name_fault(std::string_view name) noexcept {
  static_assert(limits::kNameBytes == 256);
  if (name.size() > limits::kNameBytes) return "is longer than 256 bytes";
  return content_fault(name);
}

bool is_well_formed(Ref ref) noexcept {
  return !name_fault(ref.type) && ref.type.find(':') == std::string_view::npos && !id_fault(ref.id);
}

std::optional<std::size_t> find_invalid_utf8(std::string_view text) noexcept {
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t offset = text.size() - rest.size();
    if (take_code_point(rest) == kInvalid) return offset;
  }
  return std::nullopt;
}

std::string fold_case(std::string_view text) {
  std::string folded;
  folded.reserve(text.size());
  while (!text.empty()) {
    const std::int32_t code = take_code_point(text);
    if (code < 0x80) {
      folded += lower_ascii(static_cast<char>(code));
      continue;
    }
    // Unicode folds one code point into at most three.
    std::array<utf8proc_int32_t, 4> codes{};
    int boundary = 0;
    const auto count = static_cast<std::size_t>(
        utf8proc_decompose_char(code, codes.data(), codes.size(), UTF8PROC_CASEFOLD, &boundary));
    for (std::size_t i = 0; i < count && i < codes.size(); ++i) {
      std::array<utf8proc_uint8_t, 4> bytes{};
      const utf8proc_ssize_t size = utf8proc_encode_char(codes[i], bytes.data());
      folded.append(bytes.begin(), bytes.begin() + size);
    }
  }
  return folded;
}

TextSearch::TextSearch(std::string_view wanted)
    : valid_(!find_invalid_utf8(wanted)), wanted_(valid_ ? fold_case(wanted) : "") {}

bool TextSearch::is_in(std::string_view text) const {
  if (wanted_.empty()) return valid_;
  // A search passes over a million texts, nearly all ASCII, which need no folded copy.
  unsigned char bits = 0;
  for (std::size_t start = 0; start < text.size(); ++start) {
    bits |= static_cast<unsigned char>(text[start]);
    std::size_t same = 0;
    while (same < wanted_.size() && start + same < text.size() &&
           lower_ascii(text[start + same]) == wanted_[same])
      ++same;
    if (same == wanted_.size()) return true;
  }
  return bits >= 0x80 && fold_case(text).find(wanted_) != std::string::npos;
}

std::string printable(std::string_view text) { return escape(text, std::string::npos); }

std::string quote(std::string_view text) { return fmt::format("`{}`", escape(text, kQuotedBytes)); }

}  // namespace ambit::model
