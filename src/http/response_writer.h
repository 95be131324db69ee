#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "http/message.h"

namespace ambit::http {

// What a response's `Connection` header says.
enum class Persistence : std::uint8_t {
  kImplied,    // Nothing: HTTP/1.1 keeps the connection
  kKeepAlive,  // HTTP/1.0 has to be told
  kClose,
};

inline constexpr std::string_view kContinue = "HTTP/1.1 100 Continue\r\n\r\n";

// Appends `response` as it is sent: with the request's `X-Request-ID`, and for HEAD with no body.
// A header whose value has a control character is left out.
void append_response(std::string& out, const Response& response, const Request& request,
                     Persistence persistence);

}  // namespace ambit::http
