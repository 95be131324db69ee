#pragma once

#include <cstddef>
#include <exception>
#include <string>

namespace ambit::accounts {

// What libcurl receives. Give it `append` as the write function, and this as the data.
struct ReplyBody {
  // Past the limit it takes nothing, which fails the transfer.
  static std::size_t append(char* bytes, std::size_t /*one*/, std::size_t count,
                            void* target) noexcept try {
    auto& body = *static_cast<ReplyBody*>(target);
    if (body.text.size() + count > body.most_bytes) return 0;
    body.text.append(bytes, count);
    return count;
  } catch (const std::exception&) {
    return 0;
  }

  std::size_t most_bytes;
  std::string text{};
};

}  // namespace ambit::accounts
