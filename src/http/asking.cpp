#include "http/asking.h"

#include <fmt/format.h>

#include "ambit/limits.h"
#include "http/errors.h"
#include "http/evaluation_reader.h"
#include "model/text.h"
#include "service/node.h"

namespace ambit::http {
namespace {

// The body's `options`, if they have an `as_of`.
std::optional<JsonObject> options_of_the_past(JsonObject body) {
  JsonObject options;
  if (body.at_key("options").get(options) != simdjson::SUCCESS || !find_member(options, "as_of"))
    return std::nullopt;
  return options;
}

// Nothing for `now`.
std::optional<Time> read_as_of(JsonObject options) {
  const Field field{"options", "as_of"};
  const std::string_view text = as_text(require_member(options, field), field, limits::kNameBytes);
  if (text == "now") return std::nullopt;
  const std::optional<Time> time = parse_time(text);
  if (time && *time <= now()) return time;
  throw Refusal(
      Status::kBadRequest, "invalid_field",
      fmt::format("`options.as_of` must be `now` or an RFC 3339 time in the past, such as "
                  "`2020-01-31T12:00:00Z`, not {}.",
                  model::quote(text)));
}

}  // namespace

Asking::Asking(const Call& call, JsonObject body, std::optional<Ref> subject_matter) {
  if (const std::optional<JsonObject> options = options_of_the_past(body)) {
    go_back(call, *options, subject_matter);
  } else if (call.node) {
    inquiry_ = &kinds_.emplace<admin::CallerInquiry>(call.snapshot, *call.caller, now());
  } else {
    inquiry_ = &kinds_.emplace<admin::OpenInquiry>(call.snapshot);
  }
}

void Asking::go_back(const Call& call, JsonObject options, std::optional<Ref> subject_matter) {
  if (!call.node) throw lack_of_store();
  const std::optional<Time> time = read_as_of(options);
  std::optional<Ref> named;
  if (const auto given = find_member(options, "scope")) named = as_ref(*given, "options.scope");
  call.move_to(Lane::kSlowReads);
  const std::optional<std::string> scope = admin::audited_scope(
      admin::Onlooker(call.snapshot, *call.caller, now()), named, subject_matter);
  if (!scope) {
    throw Refusal(Status::kBadRequest, "missing_field",
                  "`options.scope` is required: you have `read_audit` at several scopes.");
  }
  past_ = fmt::format("{} {}", time ? format_time(*time) : "now", *scope);
  then_ = time ? call.node->as_of(*time, *scope) : call.snapshot;
  inquiry_ = &kinds_.emplace<admin::PastInquiry>(*then_, *scope, time.value_or(now()));
}

void refuse_as_of(JsonObject body) {
  if (!options_of_the_past(body)) return;
  throw Refusal(Status::kBadRequest, "invalid_field", "`options.as_of` is not for filters.");
}

}  // namespace ambit::http
