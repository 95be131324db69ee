// Requests and responses as routes see them.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ambit::http {

enum class Status : std::uint16_t {
  kOk = 200,
  kSeeOther = 303,
  kBadRequest = 400,
  kUnauthorized = 401,
  kForbidden = 403,
  kNotFound = 404,
  kMethodNotAllowed = 405,
  kRequestTimeout = 408,
  kConflict = 409,
  kContentTooLarge = 413,
  kUnsupportedMediaType = 415,
  kExpectationFailed = 417,
  kTooManyRequests = 429,
  kHeadersTooLarge = 431,
  kInternalError = 500,
  kUnavailable = 503,
};

// It views text that lives until the response is made.
struct Request {
  struct Header {
    std::string_view name;
    std::string_view value;
  };

  // The first of that name, in any case.
  std::optional<std::string_view> header(std::string_view name) const noexcept;

  std::string_view method{};
  // As sent, without the query. It is neither decoded nor normalised.
  std::string_view path{};
  std::vector<Header> headers{};
  std::string_view body{};
  // As sent, without its `?`.
  std::string_view query{};
  // The IP address of the connection's other end.
  std::string_view peer{};
};

struct Response {
  struct Header {
    std::string_view name;  // A literal
    std::string value;
  };

  Status status = Status::kOk;
  std::string body{};
  std::string_view content_type = "application/json";
  std::vector<Header> headers{};
  // Its address names its content, so browsers may keep it. All others must not be stored.
  bool is_immutable = false;
};

// Why a request gets no answer. A handler throws it; `what()` is a sentence that names the cause.
class Refusal : public std::runtime_error {
 public:
  // `code` is a literal.
  Refusal(Status status, std::string_view code, const std::string& sentence)
      : std::runtime_error(sentence), status_(status), code_(code) {}

  Status status() const noexcept { return status_; }
  std::string_view code() const noexcept { return code_; }
  // `{"error": sentence, "code": code}`
  Response response() const;

 private:
  Status status_;
  std::string_view code_;
};

// The one refusal for every lack of rights, and for a record that is hidden or does not exist.
Refusal lack_of_rights();

// For the ASCII words of the protocol.
bool same_ignoring_case(std::string_view a, std::string_view b) noexcept;
// Without the spaces and tabs at either end.
std::string_view trimmed(std::string_view text) noexcept;
// The token in the value of an `Authorization` header. Nothing for another scheme.
std::optional<std::string_view> bearer_in(std::string_view credentials) noexcept;
// Whether it has no control character but tabs, and so cannot end a header or start another.
bool fits_in_header(std::string_view value) noexcept;

}  // namespace ambit::http
