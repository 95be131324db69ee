// The grounds of access: one decision's, and summaries of many.

#include "http/asking.h"
#include "http/evaluation_reader.h"
#include "http/paging.h"
#include "http/routes/routes.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

using Side = EvaluationReader::Side;

Response explain(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body);
  const ambit::Request asked = reader.single();
  std::optional<Viewer> viewer;
  Properties viewer_context;
  // A null is read, and so refused: taken as absent, it would show everything.
  if (Json named; body.at_key("viewer").get(named) == simdjson::SUCCESS) {
    viewer = Viewer{as_ref(named, "viewer")};
    if (const auto context = find_member(JsonObject(named), "context")) {
      viewer_context = as_properties(*context, {"viewer", "context"}).properties;
      viewer->context = &viewer_context;
    }
  }
  const Asking asking(call, body, asked.resource);
  try {
    return {.body = to_json(asking->explain(asked, viewer))};
  } catch (const Forbidden& refusal) {
    throw Refusal(Status::kForbidden, "forbidden",
                  std::string("The viewer may not see this: ") + refusal.what() + ".");
  }
}

Response summarise(const Call& call, bool of_subject) {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body, {of_subject ? Side::kEntity : Side::kOptionalType, false,
                                 of_subject ? Side::kOptionalType : Side::kEntity});
  const ambit::Request asked = reader.single();
  if (body.at_key("viewer").error() == simdjson::SUCCESS) {
    throw Refusal(Status::kBadRequest, "invalid_field",
                  "A summary takes no `viewer`: it shows what its caller may see.");
  }
  const Asking asking(call, body, of_subject ? std::nullopt : std::optional(asked.resource));
  const Paging paging(call, body, asked, asking.past().empty() ? Value() : Value(asking.past()),
                      kSummaryPages);
  SummaryQuery query{.type = (of_subject ? asked.resource : asked.subject).type,
                     .given = asked.given,
                     .page = paging.page()};
  (of_subject ? query.subject : query.resource) = of_subject ? asked.subject : asked.resource;
  const Summary summary = asking->summary(query);
  const std::vector<Summary::Entry>& entries = summary.entries;
  return paging.reply(
      model::json_array(entries, [](const Summary::Entry& entry) { return to_json(entry); }),
      entries.size(), entries.empty() ? std::string_view() : entries.back().ref, summary.more,
      summary.total);
}

Response summarise_subject(const Call& call) { return summarise(call, true); }
Response summarise_resource(const Call& call) { return summarise(call, false); }

}  // namespace

std::vector<Route> explanation_routes() {
  return {
      {"POST", "/v1/explain", Access::kCaller, Body::kJson, explain, Lane::kQueries},
      {"POST", "/v1/summary/subject", Access::kCaller, Body::kJson, summarise_subject,
       Lane::kQueries},
      {"POST", "/v1/summary/resource", Access::kCaller, Body::kJson, summarise_resource,
       Lane::kQueries},
  };
}

}  // namespace ambit::http
