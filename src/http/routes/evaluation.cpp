// AuthZEN's access evaluation: one decision, or a batch.

#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ambit/limits.h"
#include "http/asking.h"
#include "http/decisions.h"
#include "http/evaluation_reader.h"
#include "http/json_reader.h"
#include "http/limits.h"
#include "http/routes/routes.h"
#include "http/staff_watch.h"
#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::http {
namespace {

struct BatchOptions {
  bool explain = false;
  // The decision with which the reply ends, if it comes.
  std::optional<bool> stop_at{};
};

struct Batch {
  // One for each item, in order. `requests` has one for each item without a fault.
  std::vector<std::optional<Refusal>> faults;
  std::vector<ambit::Request> requests;
};

std::optional<bool> read_semantic(Json value) {
  const std::string_view semantic =
      as_text(value, {"options", "evaluations_semantic"}, limits::kNameBytes);
  if (semantic == "execute_all") return std::nullopt;
  if (semantic == "deny_on_first_deny") return false;
  if (semantic == "permit_on_first_permit") return true;
  throw Refusal(Status::kBadRequest, "invalid_field",
                fmt::format("`options.evaluations_semantic` must be `execute_all`, "
                            "`deny_on_first_deny` or `permit_on_first_permit`, not {}.",
                            model::quote(semantic)));
}

BatchOptions read_options(JsonObject body) {
  BatchOptions options;
  const std::optional<Json> given = find_member(body, "options");
  if (!given) return options;
  const JsonObject object = as_object(*given, {"", "options"});
  if (const auto explain = find_member(object, "explain")) {
    options.explain = as_bool(*explain, {"options", "explain"});
  }
  if (const auto semantic = find_member(object, "evaluations_semantic")) {
    options.stop_at = read_semantic(*semantic);
  }
  return options;
}

Batch read_batch(EvaluationReader& reader, JsonArray items) {
  if (items.size() > kBatchItems) {
    throw Refusal(Status::kContentTooLarge, "batch_too_large",
                  fmt::format("`evaluations` has more than {} items.", kBatchItems));
  }
  Batch batch;
  batch.faults.reserve(items.size());
  batch.requests.reserve(items.size());
  for (const Json item : items) {
    std::optional<Refusal>& fault = batch.faults.emplace_back();
    try {
      batch.requests.push_back(reader.item(item));
    } catch (const Refusal& refusal) {
      fault = refusal;
    }
  }
  if (reader.weight() > kBatchWeight) {
    throw Refusal(Status::kContentTooLarge, "batch_too_large",
                  fmt::format("With the defaults applied to each item, the batch's context and "
                              "properties come to more than {} bytes.",
                              kBatchWeight));
  }
  return batch;
}

void append_decision(std::string& out, const Decision& decision, bool with_reason) {
  if (decision.allowed()) {
    out += R"({"decision":true})";
  } else if (with_reason) {
    out.append(R"({"decision":false,"context":{"reason":)")
        .append(model::json_string(decision.code()))
        .append("}}");
  } else {
    out += R"({"decision":false})";
  }
}

void append_fault(std::string& out, const Refusal& fault) {
  out += fmt::format(
      R"({{"decision":false,"context":{{"error":{{"status":{},"code":{},"message":{}}}}}}})",
      static_cast<int>(fault.status()), model::json_string(fault.code()),
      model::json_string(fault.what()));
}

// A question about the past decides nothing, so it is left out.
void log_decision(const Call& call, const Asking& asking, const ambit::Request& request,
                  const Decision& decision) {
  if (asking.past().empty()) record_decision(call, request, decision);
}

// It comes before the decision log, which must not get a decision twice.
void tell_watch(const Call& call, const Asking& asking, std::span<const ambit::Request> requests,
                std::span<const std::optional<Decision>> decisions) {
  if (!call.watch || !asking.past().empty() || call.watch->is_blind()) return;
  for (std::size_t i = 0; i < requests.size(); ++i)
    call.watch->note_decision(requests[i], decisions[i] ? &*decisions[i] : nullptr);
  if (call.watch->has_events()) call.move_to(Lane::kSlowReads);
}

Response answer_single(const Call& call, JsonObject body) {
  EvaluationReader reader(body);
  const ambit::Request request = reader.single();
  const Asking asking(call, body, request.resource);
  const std::optional<Decision> decision = asking->check(request);
  tell_watch(call, asking, {&request, 1}, {&decision, 1});
  if (!decision) throw lack_of_rights();
  log_decision(call, asking, request, *decision);
  Response response;
  append_decision(response.body, *decision, /*with_reason=*/true);
  return response;
}

Response answer_batch(const Call& call, JsonObject body, const Batch& batch,
                      const BatchOptions& options) {
  const Asking asking(
      call, body,
      batch.requests.empty() ? std::nullopt : std::optional(batch.requests.front().resource));
  const std::vector<std::optional<Decision>> decisions = asking->check_batch(batch.requests);
  tell_watch(call, asking, batch.requests, decisions);
  std::size_t judged = 0;
  std::string out = R"({"evaluations":[)";
  for (const std::optional<Refusal>& fault : batch.faults) {
    if (&fault != &batch.faults.front()) out += ',';
    bool allowed = false;
    if (fault) {
      append_fault(out, *fault);
    } else if (const std::optional<Decision>& decision = decisions.at(judged++)) {
      allowed = decision->allowed();
      log_decision(call, asking, batch.requests[judged - 1], *decision);
      append_decision(out, *decision, options.explain);
    } else {
      append_fault(out, lack_of_rights());
    }
    if (options.stop_at == allowed) break;
  }
  out += "]}";
  return {.body = std::move(out)};
}

Response evaluation(const Call& call) {
  return answer_single(call, read_json_body(call.request.body));
}

Response evaluations(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  const BatchOptions options = read_options(body);
  const std::optional<Json> given = find_member(body, "evaluations");
  if (!given) return answer_single(call, body);
  const JsonArray items = as_array(*given, {"", "evaluations"});
  if (items.size() == 0) return answer_single(call, body);
  EvaluationReader reader(body);
  return answer_batch(call, body, read_batch(reader, items), options);
}

}  // namespace

std::vector<Route> evaluation_routes() {
  return {
      {.method = "POST",
       .path = "/access/v1/evaluation",
       .access = Access::kCaller,
       .body = Body::kJson,
       .handler = evaluation,
       .advertised_as = "access_evaluation_endpoint"},
      {.method = "POST",
       .path = "/access/v1/evaluations",
       .access = Access::kCaller,
       .body = Body::kJson,
       .handler = evaluations,
       .advertised_as = "access_evaluations_endpoint"},
  };
}

}  // namespace ambit::http
