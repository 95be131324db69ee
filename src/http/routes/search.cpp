// AuthZEN's three searches.

#include "ambit/limits.h"
#include "http/evaluation_reader.h"
#include "http/paging.h"
#include "http/routes/routes.h"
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

  Value identity() const {
    return Value::List{within.value_or(Ref()).type, within.value_or(Ref()).id, direct, matching};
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
  const Paging paging(call, body, asked, narrowing.identity(), kSearchPages);
  const Listing listing =
      call.snapshot.list({asked.subject, asked.action, asked.resource.type, asked.given,
                          narrowing.within, narrowing.direct, narrowing.matching, paging.page()});
  return reply(paging, listing, start_of_entity(asked.resource.type));
}

Response search_subjects(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body, {Side::kType, true, Side::kEntity});
  const ambit::Request asked = reader.single();
  const Narrowing narrowing(body, false);
  const Paging paging(call, body, asked, narrowing.identity(), kSearchPages);
  const Listing listing = call.snapshot.who({asked.subject.type, asked.action, asked.resource,
                                             asked.given, narrowing.matching, paging.page()});
  return reply(paging, listing, start_of_entity(asked.subject.type));
}

Response search_actions(const Call& call) {
  const JsonObject body = read_json_body(call.request.body);
  EvaluationReader reader(body, {Side::kEntity, false, Side::kEntity});
  const ambit::Request asked = reader.single();
  const Paging paging(call, body, asked, {}, kSearchPages);
  return reply(paging,
               call.snapshot.actions({asked.subject, asked.resource, asked.given, paging.page()}),
               R"({"name":)");
}

}  // namespace

std::vector<Route> search_routes() {
  return {
      {"POST", "/access/v1/search/resource", Access::kKeyHolder, Body::kJson, search_resources,
       "search_resource_endpoint"},
      {"POST", "/access/v1/search/subject", Access::kKeyHolder, Body::kJson, search_subjects,
       "search_subject_endpoint"},
      {"POST", "/access/v1/search/action", Access::kKeyHolder, Body::kJson, search_actions,
       "search_action_endpoint"},
  };
}

}  // namespace ambit::http
