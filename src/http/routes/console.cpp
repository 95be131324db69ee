// The console's files. They are the same for everyone, and hold no data.

#include <algorithm>

#include "http/console_files.h"
#include "http/page.h"
#include "http/routes/routes.h"
#include "model/text.h"

namespace ambit::http {
namespace {

// React sets styles, but nothing may run or load that is not the server's own.
constexpr std::string_view kConsolePolicy =
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' "
    "data:; "
    "connect-src 'self'; frame-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors "
    "'none'";

const ConsoleFile* find_console_file(std::string_view name) {
  const std::span<const ConsoleFile> files = console_files();
  const auto found = std::ranges::find(files, name, &ConsoleFile::name);
  return found == files.end() ? nullptr : &*found;
}

// The address is relative, so that it holds behind a proxy that adds a prefix.
Response go_to_console(const Call& /*call*/) {
  return {.status = Status::kSeeOther,
          .body = R"({"location":"console/"})",
          .headers = {{"Location", "console/"}}};
}

Response console_page(const Call& /*call*/) {
  const ConsoleFile* index = find_console_file("index.html");
  if (index == nullptr) {
    return page(Status::kNotFound, "There is no console",
                "<p>This program was built without it, or without Node.js.</p>");
  }
  return {.body = std::string(index->bytes),
          .content_type = index->content_type,
          .headers = {{"Content-Security-Policy", std::string(kConsolePolicy)},
                      {"Referrer-Policy", "same-origin"}}};
}

Response console_asset(const Call& call) {
  const std::string name = call.parameter("file");
  const ConsoleFile* file = find_console_file(name);
  if (file == nullptr || name == "index.html")
    throw Refusal(Status::kNotFound, "not_found",
                  "The console has no file " + model::quote(name) + ".");
  const std::string_view accepted = call.request.header("Accept-Encoding").value_or("");
  const bool gzips = accepted.find("gzip") != std::string_view::npos &&
                     accepted.find("gzip;") == std::string_view::npos;
  Response response{.body = std::string(gzips ? file->gzipped : file->bytes),
                    .content_type = file->content_type,
                    .headers = {{"Vary", "Accept-Encoding"}},
                    .is_immutable = true};
  if (gzips) response.headers.push_back({"Content-Encoding", "gzip"});
  return response;
}

}  // namespace

std::vector<Route> console_routes() {
  return {
      {"GET", "/", Access::kVisitor, Body::kNone, go_to_console},
      {"GET", "/console", Access::kVisitor, Body::kNone, go_to_console},
      {"GET", "/console/", Access::kVisitor, Body::kNone, console_page},
      {"GET", "/console/{screen}", Access::kVisitor, Body::kNone, console_page},
      {"GET", "/console/assets/{file}", Access::kVisitor, Body::kNone, console_asset},
  };
}

}  // namespace ambit::http
