#include "http/response_writer.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <ctime>

namespace ambit::http {
namespace {

std::string_view status_line(Status status) {
  switch (status) {
    case Status::kOk:
      return "HTTP/1.1 200 OK\r\n";
    case Status::kSeeOther:
      return "HTTP/1.1 303 See Other\r\n";
    case Status::kBadRequest:
      return "HTTP/1.1 400 Bad Request\r\n";
    case Status::kUnauthorized:
      return "HTTP/1.1 401 Unauthorized\r\n";
    case Status::kForbidden:
      return "HTTP/1.1 403 Forbidden\r\n";
    case Status::kNotFound:
      return "HTTP/1.1 404 Not Found\r\n";
    case Status::kMethodNotAllowed:
      return "HTTP/1.1 405 Method Not Allowed\r\n";
    case Status::kRequestTimeout:
      return "HTTP/1.1 408 Request Timeout\r\n";
    case Status::kConflict:
      return "HTTP/1.1 409 Conflict\r\n";
    case Status::kContentTooLarge:
      return "HTTP/1.1 413 Content Too Large\r\n";
    case Status::kUnsupportedMediaType:
      return "HTTP/1.1 415 Unsupported Media Type\r\n";
    case Status::kExpectationFailed:
      return "HTTP/1.1 417 Expectation Failed\r\n";
    case Status::kTooManyRequests:
      return "HTTP/1.1 429 Too Many Requests\r\n";
    case Status::kHeadersTooLarge:
      return "HTTP/1.1 431 Request Header Fields Too Large\r\n";
    case Status::kUnavailable:
      return "HTTP/1.1 503 Service Unavailable\r\n";
    case Status::kInternalError:
      break;
  }
  return "HTTP/1.1 500 Internal Server Error\r\n";
}

// Those that every response has. Each thread formats them once a second.
std::string_view common_headers() {
  static thread_local std::time_t formatted_at = 0;
  static thread_local std::string headers;
  const std::time_t now = std::time(nullptr);
  if (now != formatted_at) {
    headers = fmt::format(
        "Date: {:%a, %d %b %Y %H:%M:%S} GMT\r\n"
        "X-Content-Type-Options: nosniff\r\n",
        fmt::gmtime(now));
    formatted_at = now;
  }
  return headers;
}

void append_header(std::string& out, std::string_view name, std::string_view value) {
  if (fits_in_header(value)) out.append(name).append(": ").append(value).append("\r\n");
}

}  // namespace

void append_response(std::string& out, const Response& response, const Request& request,
                     Persistence persistence) {
  out += status_line(response.status);
  out += common_headers();
  out += response.is_immutable ? "Cache-Control: public, max-age=31536000, immutable\r\n"
                               : "Cache-Control: no-store\r\n";
  append_header(out, "Content-Type", response.content_type);
  append_header(out, "Content-Length", fmt::format_int(response.body.size()).c_str());
  if (persistence != Persistence::kImplied) {
    append_header(out, "Connection", persistence == Persistence::kClose ? "close" : "keep-alive");
  }
  if (const auto id = request.header("X-Request-ID")) append_header(out, "X-Request-ID", *id);
  for (const Response::Header& header : response.headers) {
    append_header(out, header.name, header.value);
  }
  out += "\r\n";
  if (request.method != "HEAD") out += response.body;
}

}  // namespace ambit::http
