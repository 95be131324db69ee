#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/time.h"
#include "ambit/value.h"

namespace ambit::service {

// A JSON object, read by key. A member that is absent, or of another kind, reads as empty.
class JsonRecord {
 public:
  explicit JsonRecord(Properties members = {}) : members_(std::move(members)) {}

  // Nothing unless it is one JSON object, with no key repeated.
  static std::optional<JsonRecord> parse(std::string_view json);
  // The same for what the store holds. Throws store::Error.
  static JsonRecord stored(std::string_view json);

  const Value* find(std::string_view key) const { return members_.find(key); }
  std::string text(std::string_view key) const;
  bool flag(std::string_view key) const;
  // Rounded towards zero.
  std::optional<std::int64_t> number(std::string_view key) const;
  // In RFC 3339.
  std::optional<Time> time(std::string_view key) const;
  // Those of a list, or the one that it is.
  std::vector<std::string> texts(std::string_view key) const;
  std::vector<JsonRecord> records(std::string_view key) const;

 private:
  Properties members_;
};

}  // namespace ambit::service
