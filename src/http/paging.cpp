#include "http/paging.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "http/digest.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

constexpr std::size_t kTokenBytes = 4096;

[[noreturn]] void refuse_token() {
  throw Refusal(Status::kBadRequest, "invalid_token",
                "`page.token` is malformed or belongs to another query; send it with the same "
                "question, or start again without it.");
}

Value or_empty(const Properties* properties) { return properties ? *properties : Properties(); }

}  // namespace

Paging::Paging(const Call& call, JsonObject body, const ambit::Request& question,
               const Value& narrowing, PageSizes sizes)
    : sizes_(sizes), limit_(sizes.usual) {
  const Circumstances& given = question.given;
  query_ = model::json_value(
      Value::List{call.request.path, question.subject.type, question.subject.id, question.action,
                  question.resource.type, question.resource.id, or_empty(given.context),
                  or_empty(given.subject_properties), or_empty(given.action_properties),
                  or_empty(given.resource_properties), narrowing});
  const std::optional<Json> member = find_member(body, "page");
  if (!member) return;
  asked_ = true;
  const JsonObject page = as_object(*member, {"", "page"});
  if (const auto token = find_member(page, "token"))
    read_token(as_string(*token, {"page", "token"}, kTokenBytes));
  if (const auto limit = find_member(page, "limit")) limit_ = as_count(*limit, {"page", "limit"});
  if (const auto total = find_member(page, "total")) total_ = as_bool(*total, {"page", "total"});
  limit_ = std::min(limit_, sizes.most);
}

// The payload is the limit, a space, and the last key.
void Paging::read_token(std::string_view token) {
  if (token.empty()) return;
  const std::string payload = open_cursor(query_, token).value_or("");
  const std::size_t space = payload.find(' ');
  if (space == std::string::npos ||
      std::from_chars(payload.data(), &payload[space], limit_).ec != std::errc()) {
    refuse_token();
  }
  after_ = payload.substr(space + 1);
}

Response Paging::reply(std::string_view results, std::size_t count, std::string_view last,
                       bool more, std::optional<std::size_t> total) const {
  model::JsonObject reply;
  if (asked_ || more) {
    // A walk with a limit of 0 would never end.
    const std::string payload =
        fmt::format("{} {}", limit_ == 0 ? sizes_.usual : limit_, count == 0 ? after_ : last);
    model::JsonObject page;
    page.add("next_token", more ? seal_cursor(query_, payload) : "").add("count", count);
    if (total) page.add("total", *total);
    reply.add_json("page", page.text());
  }
  return {.body = reply.add_json("results", results).text()};
}

}  // namespace ambit::http
