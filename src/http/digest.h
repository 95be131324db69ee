#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ambit::http {

// SHA-256, in hex.
std::string digest_of(std::string_view text);

// A cursor: the payload in hex, after a digest of it and of the query that it belongs to. It needs
// no secret, since a forged one could only choose where the caller's own list starts.
std::string seal_cursor(std::string_view query, std::string_view payload);
// The payload. Nothing if the cursor is malformed, or another query's.
std::optional<std::string> open_cursor(std::string_view query, std::string_view cursor);

}  // namespace ambit::http
