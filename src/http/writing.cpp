#include "http/writing.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "documents/change_reader.h"
#include "http/change_reply.h"
#include "http/digest.h"
#include "http/staff_watch.h"
#include "http/table_reader.h"
#include "model/json_writer.h"
#include "model/text.h"
#include "service/node.h"

namespace ambit::http {
namespace {

std::optional<service::Idempotency> idempotency_of(const Request& request) {
  const std::optional<std::string_view> key = request.header("Idempotency-Key");
  if (!key) return std::nullopt;
  if (key->empty() || key->size() > service::kIdempotencyKeyBytes ||
      model::find_invalid_utf8(*key)) {
    throw Refusal(Status::kBadRequest, "invalid_parameter",
                  fmt::format("`Idempotency-Key` must be 1 to {} bytes of UTF-8.",
                              service::kIdempotencyKeyBytes));
  }
  // Of the request, not of the change: what a route builds can depend on what the first try did.
  return service::Idempotency{std::string(*key),
                              digest_of(fmt::format("{} {}?{}\n{}", request.method, request.path,
                                                    request.query, request.body))};
}

Response make(const Call& call, const admin::Caller& caller, const ChangeSource& source,
              const std::function<model::Change()>& read) try {
  const std::optional<service::Idempotency> idempotency = idempotency_of(call.request);
  model::Change change = read();
  const bool dry_run = change.dry_run;
  // A preview can be long, and must not hold up the writes.
  if (dry_run) call.move_to(Lane::kSlowReads);
  const service::Outcome outcome = call.node->change(std::move(change), caller, idempotency);
  if (!dry_run && !outcome.replayed) call.watch->note_change(outcome.edits);
  return reply_to_change(outcome, caller, source, call.public_url, dry_run);
} catch (const LoadError& error) {
  return refuse_change({admin::Refusal::Kind::kInvalid,
                        "invalid_change",
                        "The change is malformed.",
                        {.faults = error.diagnostics()}},
                       source);
} catch (const admin::Refusal& refusal) {
  return refuse_change(refusal, source);
}

Response make(const Call& call, const admin::Caller& caller, const ChangeSource& source) {
  return make(call, caller, source,
              [&] { return documents::read_change(std::string(source.json)); });
}

model::JsonObject copy_without(JsonObject record, FixedFields fixed) {
  model::JsonObject copy;
  for (const auto member : record) {
    const auto* const field = std::ranges::find(fixed, member.key, &FixedFields::value_type::first);
    std::string_view text;
    if (field == fixed.end()) {
      copy.add_json(member.key, simdjson::minify(member.value));
    } else if (member.value.get(text) != simdjson::SUCCESS || text != field->second) {
      throw Refusal(Status::kBadRequest, "invalid_field",
                    fmt::format("`{}` must be left out, or be {} as in the path.", field->first,
                                model::quote(field->second)));
    }
  }
  return copy;
}

}  // namespace

Response make_change(const Call& call, const admin::Caller& caller) {
  // A `dry_run` in the query must not pass unnoticed.
  const Query none(call.request.query, {});
  read_record(call);
  return make(call, caller, {call.request.body});
}

Response import_table(const Call& call) {
  const Query query(call.request.query,
                    {"type", "parent", "encoding", "separator", "dates", "time_zone", "decimal",
                     "blank", "ignore_column", "verbatim", "dry_run", "if_revision"});
  if (query.flag("dry_run").value_or(false)) call.move_to(Lane::kSlowReads);
  return make(call, *call.caller, {{}, ChangeSource::Form::kTable}, [&] {
    model::Change change =
        read_table(call.request.body, query, admin::Onlooker(call.snapshot, *call.caller, now()));
    call.watch->note_table(change);
    return change;
  });
}

Draft& Draft::put(std::string_view part, std::string_view json) {
  put_ = model::JsonObject().add_json(part, json).text();
  return *this;
}

Draft& Draft::remove(std::string_view part, std::string_view json) {
  remove_ = model::JsonObject().add_json(part, json).text();
  return *this;
}

Response Draft::make() const {
  model::JsonObject change;
  change.add_json("put", put_).add_json("delete", remove_);
  for (const std::string_view flag : {"cascade", "dry_run"})
    change.add(flag, query_.flag(flag).value_or(false));
  if (const auto revision = query_.find("if_revision")) change.add("if_revision", *revision);
  return http::make(call_, *call_.caller, {change.text(), ChangeSource::Form::kBuilt});
}

JsonObject read_record(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  std::size_t values = 0;
  for (const auto member : body) values += count_values(member.value);
  if (values <= kChangeValues) return body;
  throw Refusal(Status::kContentTooLarge, "too_many_values",
                fmt::format("The body holds more than {} values.", kChangeValues));
}

std::string without_fields(JsonObject record, FixedFields fixed) {
  return copy_without(record, fixed).text();
}

std::string with_fields(JsonObject record, FixedFields fixed) {
  model::JsonObject copy = copy_without(record, fixed);
  for (const auto& [key, value] : fixed) copy.add(key, value);
  return copy.text();
}

}  // namespace ambit::http
