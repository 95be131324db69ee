#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "http/message.h"

namespace ambit::http {

// What a request's head says about the connection and the body.
struct Framing {
  bool http_1_0 = false;
  bool keep_alive = false;
  bool expects_continue = false;
  // Nothing for a chunked body.
  std::optional<std::uint64_t> body_bytes{};
};

// Reads HTTP/1 requests, one at a time, from bytes in pieces of any size. It keeps Beast, which is
// slow to compile, in one file.
class RequestParser {
 public:
  // `peer` goes into each request.
  explicit RequestParser(std::size_t most_body_bytes, std::string peer = {});
  RequestParser(const RequestParser&) = delete;
  RequestParser& operator=(const RequestParser&) = delete;
  ~RequestParser();

  // Each takes what it can off the front of `input`; the rest must be offered again, with more.
  // True once that part of the request is whole. After a Refusal the stream is unreadable.
  bool read_head(std::string_view& input);
  // Adds an `X-Request-ID` to a head that is whole.
  void give_id(std::string id);
  // Lowers the limit for this request, before any of its body is read.
  void limit_body(std::size_t most_bytes);
  // With Keep::kNo the body is skipped.
  enum class Keep : std::uint8_t { kNo, kYes };
  bool read_body(std::string_view& input, Keep keep);

  // Empty until the head is whole, and valid until `reset`.
  const Request& request() const noexcept;
  const Framing& framing() const noexcept;

  // Makes ready for the next request.
  void reset();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ambit::http
