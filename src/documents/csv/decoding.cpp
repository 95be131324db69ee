#include "documents/csv/decoding.h"

#include <fmt/format.h>

#include <algorithm>

#include "documents/csv/writer.h"
#include "documents/encoding.h"
#include "model/text.h"

namespace ambit::documents::csv {
namespace {

constexpr const char* kWestern = "WINDOWS-1252";
constexpr const char* kEncodingHelp =
    "save it as \"CSV UTF-8\", or name its encoding, as in `--encoding windows-1250`";

bool is_high(char c) { return static_cast<unsigned char>(c) >= 0x80; }
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) >= 0xc0;
}

// Whether the byte would be out of place in Western European text, as the letters of other code
// pages and of UTF-8 are.
bool is_foreign(std::string_view bytes, std::size_t at) {
  constexpr std::string_view kPunctuation = "\x80\x85\x91\x92\x93\x94\x95\x96\x97\x99";
  constexpr std::string_view kWithinWords = "\x92\x96\x97\xa0\xad\xb0\xb4\xb7";
  const auto byte = static_cast<unsigned char>(bytes[at]);
  const std::string_view next = bytes.substr(at, 3);
  if (next.size() == 3 && std::ranges::all_of(next, is_high)) return true;
  if (next.size() > 1 && !model::find_invalid_utf8(next.substr(0, 2))) return true;
  if (byte < 0xa0 && kPunctuation.find(bytes[at]) == std::string_view::npos) return true;
  const bool in_word = at > 0 && is_letter(bytes[at - 1]) && next.size() > 1 && is_letter(next[1]);
  return byte < 0xc0 && in_word && kWithinWords.find(bytes[at]) == std::string_view::npos;
}

model::Position line_of(std::string_view bytes, std::size_t at, std::uint32_t file) {
  const char end = bytes.find('\n') == std::string_view::npos ? '\r' : '\n';
  return {file, 1 + static_cast<std::uint32_t>(std::ranges::count(bytes.substr(0, at), end)), 1};
}

std::string word_at(std::string_view bytes, std::size_t at) {
  constexpr std::string_view kBreaks = ",;\t|\"\r\n";
  const std::size_t begin = bytes.find_last_of(kBreaks, at) + 1;
  return std::string(bytes.substr(begin, bytes.find_first_of(kBreaks, at) - begin));
}

bool convert_western(std::string& bytes, std::uint32_t file, model::Diagnostics& diagnostics) {
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (!is_high(bytes[at]) || !is_foreign(bytes, at)) continue;
    diagnostics.error(line_of(bytes, at, file),
                      fmt::format("the encoding is unclear: the file is not all UTF-8, and {} does "
                                  "not look like Windows-1252",
                                  model::quote(word_at(bytes, at))),
                      kEncodingHelp);
    return false;
  }
  const auto first = static_cast<std::size_t>(std::ranges::find_if(bytes, is_high) - bytes.begin());
  std::string word = word_at(bytes, first);
  convert(word, kWestern);
  diagnostics.warning(
      line_of(bytes, first, file),
      fmt::format("the file is not UTF-8, and is read as Windows-1252, which gives {}",
                  model::quote(word)),
      fmt::format("if that is wrong, {}", kEncodingHelp));
  return convert(bytes, kWestern);
}

}  // namespace

std::optional<std::string> decode_table(std::string bytes, const std::string& encoding,
                                        std::uint32_t file, model::Diagnostics& diagnostics) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    diagnostics.error({file}, "the file is a workbook or a zip archive, not CSV",
                      "open it, and save the sheet as \"CSV UTF-8\"");
    return std::nullopt;
  }
  const bool marked = bytes.starts_with(kByteOrderMark) || wide_encoding(bytes);
  if (!marked && !encoding.empty()) {
    if (!convert(bytes, encoding.c_str())) {
      diagnostics.error(line_of(bytes, bytes.size(), file),
                        fmt::format("this line is not valid in {}", model::quote(encoding)),
                        kEncodingHelp);
      return std::nullopt;
    }
  } else if (!marked && bytes.find('\0') == std::string::npos && model::find_invalid_utf8(bytes)) {
    if (!convert_western(bytes, file, diagnostics)) return std::nullopt;
  }
  return decode(std::move(bytes), file, diagnostics);
}

}  // namespace ambit::documents::csv
