#include "documents/encoding.h"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <cstring>
#include <memory>
#include <system_error>

#include "documents/locator.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

// Files that were joined have marks at the start of lines, and DOS ends a file with Ctrl-Z.
void normalise(std::string& text) {
  if (text.ends_with('\x1a')) text.pop_back();
  if (text.find('\r') == std::string::npos && text.find(kByteOrderMark) == std::string::npos)
    return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = std::string_view(text).substr(i);
    if (rest.starts_with(kByteOrderMark) && (kept == 0 || text[kept - 1] == '\n')) {
      i += kByteOrderMark.size() - 1;
    } else if (!rest.starts_with("\r\n")) {
      text[kept++] = rest.front() == '\r' ? '\n' : rest.front();
    }
  }
  text.resize(kept);
}

const char* archive_kind(std::string_view bytes) {
  if (bytes.starts_with("PK\x03\x04")) return "a zip archive or a spreadsheet";
  if (bytes.starts_with("\x1f\x8b")) return "compressed with gzip";
  return nullptr;
}

}  // namespace

// Without a mark, a document's first character is ASCII, and its zeros tell.
const char* wide_encoding(std::string_view bytes) {
  const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (bytes.starts_with("\0\0\xfe\xff"sv) || (zero(0) && zero(1) && zero(2) && !zero(3))) {
    return "UTF-32BE";
  }
  if (bytes.starts_with("\xff\xfe\0\0"sv) || (!zero(0) && zero(1) && zero(2) && zero(3))) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\xfe\xff") || (zero(0) && !zero(1))) return "UTF-16BE";
  if (bytes.starts_with("\xff\xfe") || (!zero(0) && zero(1))) return "UTF-16LE";
  return nullptr;
}

bool convert(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw std::system_error(errno, std::generic_category(),
                            fmt::format("cannot read {}", encoding));
  }
  const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
  std::string text(bytes.size() * 3 / (wide_encoding(bytes) ? 2 : 1), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  text.resize(text.size() - out_left);
  bytes = std::move(text);
  return in_left == 0;
}

std::optional<std::string> decode(std::string bytes, std::uint32_t file,
                                  model::Diagnostics& diagnostics) {
  if (const char* kind = archive_kind(bytes)) {
    diagnostics.error({file}, fmt::format("the file is {}, not text", kind),
                      "unpack it, and load the YAML, JSON or JSON Lines inside");
    return std::nullopt;
  }
  const char* encoding = wide_encoding(bytes);
  const bool converted = !encoding || convert(bytes, encoding);
  normalise(bytes);
  const auto refuse = [&](std::size_t offset, std::string message, std::string help) {
    diagnostics.error(Locator(bytes, {file, 1, 1}).at(offset), std::move(message), std::move(help));
    diagnostics.set_aside(bytes);
    return std::nullopt;
  };
  if (!converted) {
    return refuse(bytes.size(),
                  fmt::format("the file starts as {}, but is not from here", encoding),
                  "it may be cut short, or joined to another; save it again as UTF-8");
  }
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    return refuse(zero, "the file has a zero byte, so it is not text",
                  "name a text file, saved as UTF-8 or UTF-16");
  }
  if (const std::optional<std::size_t> offset = model::find_invalid_utf8(bytes)) {
    return refuse(
        *offset,
        fmt::format("the byte {} is not valid UTF-8", model::quote(bytes.substr(*offset, 1))),
        "the file may be in Latin-1 or a Windows code page; save it as UTF-8");
  }
  return bytes;
}

}  // namespace ambit::documents
