#include <fmt/format.h>

#include "admin/reads/lookup.h"
#include "ambit/limits.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/signing_in.h"
#include "http/writing.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

Response list_entities(const Call& call) {
  const Reading reading(call, {"type", "within", "direct", "matching", "total", "limit", "cursor"});
  const Query& query = reading.query();
  return reading.reply(admin::show_entities(reading.caller(),
                                            {.type = query.find("type").value_or(""),
                                             .within = reading.ref("within"),
                                             .direct = query.flag("direct").value_or(false),
                                             .matching = reading.matching()},
                                            reading.page()));
}

Response get_entity(const Call& call) {
  return {.body = admin::show_entity(Reading(call, {}).caller(), call.parameter("ref"))};
}

Response look_up(const Call& call) {
  const Form form(call, {"refs"});
  const Reading reading(call, {});
  JsonArray refs;
  const std::optional<Json> given = form.find("refs");
  if (!given || given->get(refs) != simdjson::SUCCESS || refs.size() > kRecordPages.most) {
    throw Refusal(Status::kBadRequest, given ? "invalid_field" : "missing_field",
                  fmt::format("`refs` must be a list of at most {} refs.", kRecordPages.most));
  }
  std::vector<std::string> found;
  for (const Json ref : refs) {
    if (auto one = admin::look_up(reading.caller(), as_text(ref, {"", "refs"}, limits::kTextBytes)))
      found.push_back(std::move(*one));
  }
  return {.body = model::JsonObject()
                      .add_json("results", model::json_array(found, std::identity()))
                      .text()};
}

Response put_entity(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  return Draft(call, query)
      .put("entities", list_of(with_fields(read_record(call), {{"id", call.parameter("ref")}})))
      .make();
}

Response delete_entity(const Call& call) {
  const Query query(call.request.query, {"cascade", "dry_run", "if_revision"});
  return Draft(call, query)
      .remove("entities", list_of(model::json_string(call.parameter("ref"))))
      .make();
}

}  // namespace

std::vector<Route> entity_routes() {
  return {
      {"GET", "/v1/entities", Access::kPrincipal, Body::kNone, list_entities, Lane::kSlowReads},
      {"GET", "/v1/admin/entities", Access::kPrincipal, Body::kNone, list_entities,
       Lane::kSlowReads},
      {"POST", "/v1/lookup", Access::kPrincipal, Body::kJson, look_up, Lane::kSlowReads},
      {"POST", "/v1/admin/lookup", Access::kPrincipal, Body::kJson, look_up, Lane::kSlowReads},
      {"GET", "/v1/entities/{ref}", Access::kPrincipal, Body::kNone, get_entity},
      {"PUT", "/v1/entities/{ref}", Access::kPrincipal, Body::kJson, put_entity, Lane::kWrites},
      {"DELETE", "/v1/entities/{ref}", Access::kPrincipal, Body::kNone, delete_entity,
       Lane::kWrites},
  };
}

}  // namespace ambit::http
