#pragma once

#include <span>
#include <string_view>

namespace ambit::http {

struct ConsoleFile {
  // But for `index.html`, it holds a hash of the content.
  std::string_view name;
  std::string_view content_type;
  std::string_view bytes;
  std::string_view gzipped;
};

// What console/build.mjs made. None in a build without the console.
std::span<const ConsoleFile> console_files();

}  // namespace ambit::http
