// AuthZEN's three searches.

#include "ambit/limits.h"
#include "http/asking.h"
#include "http/evaluation_reader.h"
#include "http/paging.h"
#include "http/routes/routes.h"
#include "http/staff_watch.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

using Side = EvaluationReader::Side;

// Ambit's additions, in `options`.
struct Narrowing {
  Narrowing(JsonObject body, bool of_resources) {
    const std::optional<Json> member = find_member(body, "options");
    if (!member) return;
    const JsonObject options = as_object(*member, {"", "options"});
    if (const auto text = find_member(options, "matching"))
      matching = as_string(*text, {"options", "matching"}, limits::kIdBytes);
    if (!of_resources && (find_member(options, "within") || find_member(options, "direct"))) {
      throw Refusal(Status::kBadRequest, "invalid_field",
                    "`options.within` and `options.direct` narrow only a search for resources.");
    }
    if (const auto scope = find_member(options, "within"))
      within = as_ref(*scope, "options.within");
    if (const auto flag = find_member(options, "direct"))
      direct = as_bool(*flag, {"options", "direct"});
  }

  Value identity(const Asking& asking) const {
    Value::List parts{within.value_or(Ref()).type, within.value_or(Ref()).id, direct, matching};
    if (!asking.past().empty()) parts.emplace_back(asking.past());
    return parts;
  }

  std::optional<Ref> within;
  bool direct = false;
  std::string_view matching;
};

// Each result is `start`, then the id or name, then a brace.
Response reply(const Paging& paging, const Listing& listing, const std::string& start) {
  const auto write = [&](const std::string& id) { return start + model::json_string(id) + "}"; };
  return paging.reply(model::json_array(listing.ids, write), listing.ids.size(),
                      listing.ids.empty() ? std::string_view() : listing.ids.back(), listing.more,
                      listing.total);
}

std::string start_of_entity(std::string_view type) {
  return R"({"type":)" + model::json_string(type) + R"(,"id":)";
}

Response search_resources(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body, {Side::kEntity, true, Side::kType});
  const ambit::Request asked = reader.single();
  const Narrowing narrowing(body, true);
  const Asking asking(call, body, narrowing.within);
  if (call.watch && asking.past().empty()) call.watch->note_subject(asked);
  const Paging paging(call, body, asked, narrowing.identity(asking), kSearchPages);
  const Listing listing =
      asking->list({asked.subject, asked.action, asked.resource.type, asked.given, narrowing.within,
                    narrowing.direct, narrowing.matching, paging.page()});
  return reply(paging, listing, start_of_entity(asked.resource.type));
}

Response search_subjects(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body, {Side::kType, true, Side::kEntity});
  const ambit::Request asked = reader.single();
  const Narrowing narrowing(body, false);
  const Asking asking(call, body, asked.resource);
  const Paging paging(call, body, asked, narrowing.identity(asking), kSearchPages);
  const Listing listing = asking->who({asked.subject.type, asked.action, asked.resource,
                                       asked.given, narrowing.matching, paging.page()});
  return reply(paging, listing, start_of_entity(asked.subject.type));
}

Response search_actions(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body, {Side::kEntity, false, Side::kEntity});
  const ambit::Request asked = reader.single();
  const Asking asking(call, body, asked.resource);
  const Paging paging(call, body, asked, asking.past().empty() ? Value() : asking.past(),
                      kSearchPages);
  if (call.watch && asking.past().empty()) call.watch->note_subject(asked);
  return reply(paging, asking->actions({asked.subject, asked.resource, asked.given, paging.page()}),
               R"({"name":)");
}

}  // namespace

std::vector<Route> search_routes() {
  return {
      {"POST", "/access/v1/search/resource", Access::kCaller, Body::kJson, search_resources,
       Lane::kQueries, "search_resource_endpoint"},
      {"POST", "/access/v1/search/subject", Access::kCaller, Body::kJson, search_subjects,
       Lane::kQueries, "search_subject_endpoint"},
      {"POST", "/access/v1/search/action", Access::kCaller, Body::kJson, search_actions,
       Lane::kQueries, "search_action_endpoint"},
  };
}

}  // namespace ambit::http
