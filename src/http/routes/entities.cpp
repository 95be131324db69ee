#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/writing.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

Response list_entities(const Call& call) {
  const Reading reading(call, {"type", "within", "direct", "matching", "limit", "cursor"});
  const Query& query = reading.query();
  return reading.reply(admin::show_entities(reading.caller(),
                                            {.type = query.find("type").value_or(""),
                                             .within = reading.ref("within"),
                                             .direct = query.flag("direct").value_or(false),
                                             .matching = query.find("matching").value_or("")},
                                            reading.page()));
}

Response get_entity(const Call& call) {
  return {.body = admin::show_entity(Reading(call, {}).caller(), call.parameter("ref"))};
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
      {"GET", "/v1/entities/{ref}", Access::kPrincipal, Body::kNone, get_entity},
      {"PUT", "/v1/entities/{ref}", Access::kPrincipal, Body::kJson, put_entity, Lane::kWrites},
      {"DELETE", "/v1/entities/{ref}", Access::kPrincipal, Body::kNone, delete_entity,
       Lane::kWrites},
  };
}

}  // namespace ambit::http
