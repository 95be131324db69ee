// Grants and rules. Neither has an id, so a query names one by its identifying fields.

#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/writing.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

using Names = std::initializer_list<std::string_view>;

Response put_record(const Call& call, std::string_view part) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  return Draft(call, query).put(part, list_of(with_fields(read_record(call), {}))).make();
}

std::string record_in(const Query& query, Names required, Names optional) {
  model::JsonObject record;
  for (const std::string_view name : required) record.add(name, query.require(name));
  for (const std::string_view name : optional) {
    if (const auto value = query.find(name)) record.add(name, *value);
  }
  return list_of(record.text());
}

Response list_grants(const Call& call) {
  const Reading reading(call, {"at", "to", "limit", "cursor"});
  return reading.reply(admin::show_grants(reading.caller(), reading.ref("at"),
                                          reading.query().find("to"), reading.page()));
}

Response put_grant(const Call& call) { return put_record(call, "grants"); }

Response delete_grant(const Call& call) {
  const Query query(call.request.query, {"to", "role", "at", "holding", "dry_run", "if_revision"});
  return Draft(call, query)
      .remove("grants", record_in(query, {"to", "role"}, {"at", "holding"}))
      .make();
}

Response list_rules(const Call& call) {
  const Reading reading(call, {"at", "who", "resource", "limit", "cursor"});
  const Query& query = reading.query();
  return reading.reply(admin::show_rules(
      reading.caller(), {query.require("at"), query.find("who"), query.find("resource")},
      reading.page()));
}

Response put_rule(const Call& call) { return put_record(call, "rules"); }

Response delete_rule(const Call& call) {
  const Query query(call.request.query, {"at", "effect", "who", "resource", "holding", "only",
                                         "outside", "dry_run", "if_revision"});
  return Draft(call, query)
      .remove("rules",
              record_in(query, {"at", "effect", "who", "resource"}, {"holding", "only", "outside"}))
      .make();
}

}  // namespace

std::vector<Route> grant_routes() {
  return {
      {"GET", "/v1/grants", Access::kPrincipal, Body::kNone, list_grants, Lane::kSlowReads},
      {"POST", "/v1/grants", Access::kPrincipal, Body::kJson, put_grant, Lane::kWrites},
      {"DELETE", "/v1/grants", Access::kPrincipal, Body::kNone, delete_grant, Lane::kWrites},
      {"GET", "/v1/rules", Access::kPrincipal, Body::kNone, list_rules, Lane::kSlowReads},
      {"POST", "/v1/rules", Access::kPrincipal, Body::kJson, put_rule, Lane::kWrites},
      {"DELETE", "/v1/rules", Access::kPrincipal, Body::kNone, delete_rule, Lane::kWrites},
  };
}

}  // namespace ambit::http
