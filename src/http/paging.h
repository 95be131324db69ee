#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "ambit/query.h"
#include "http/json_reader.h"
#include "http/limits.h"
#include "http/message.h"
#include "http/route.h"

namespace ambit::http {

// A request's `page`, and the reply's. A token holds the last result, the limit and a digest of the
// query, and nothing of this process: any server takes it, at any time.
class Paging {
 public:
  // `narrowing` is whatever else makes the query what it is. Throws Refusal.
  Paging(const Call& call, JsonObject body, const ambit::Request& question, const Value& narrowing,
         PageSizes sizes);

  // It views this object.
  Page page() const { return {after_, limit_, total_}; }

  // `last` is the key of the last of the `count` results, and `results` their JSON.
  Response reply(std::string_view results, std::size_t count, std::string_view last, bool more,
                 std::optional<std::size_t> total) const;

 private:
  void read_token(std::string_view token);

  std::string query_;
  PageSizes sizes_;
  bool asked_ = false;
  std::string after_;
  std::size_t limit_;
  bool total_ = false;
};

}  // namespace ambit::http
