#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace ambit::store {

using Hash = std::array<unsigned char, 32>;

class Sha256 {
 public:
  Sha256();

  Sha256& add(std::string_view bytes);
  // It then starts afresh.
  Hash finish();

 private:
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

// In lower case.
std::string to_hex(std::span<const unsigned char> bytes);
// Nothing unless it is 64 hex digits.
std::optional<Hash> parse_hash(std::string_view hex);

}  // namespace ambit::store
