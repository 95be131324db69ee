// The members of a scope, who have grants there, and those of a group.

#include "admin/reads/members.h"

#include <algorithm>

#include "ambit/limits.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/writing.h"
#include "model/json_writer.h"
#include "model/record_text.h"

namespace ambit::http {
namespace {

std::string grants_json(const std::vector<model::GrantRecord>& grants) {
  return model::json_array(grants, [](const auto& grant) { return model::to_json(grant); });
}

Response list_members(const Call& call) {
  const Reading reading(call, {"matching", "limit", "cursor"});
  return reading.reply(admin::show_members(reading.caller(), call.parameter("scope"),
                                           reading.matching(), reading.page()));
}

Response put_member(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  const std::string scope = call.parameter("scope");
  const std::string member = call.parameter("member");
  const JsonObject body = read_record(call);
  const Field field{"", "role"};
  const std::string_view role = as_text(require_member(body, field), field, limits::kNameBytes);
  if (find_member(body, "holding")) {
    throw Refusal(Status::kBadRequest, "invalid_field",
                  "A member takes no `holding`; make such a grant with `POST /v1/grants`.");
  }
  std::vector<model::GrantRecord> others =
      admin::grants_of_member(call.snapshot.state(), scope, member);
  const auto is_kept = [&](const model::GrantRecord& grant) {
    return !grant.holding && grant.role.value == role;
  };
  std::string record = with_fields(body, {{"to", member}, {"at", scope}});
  // To add a member whose time has run out is to add them anew.
  const auto kept = std::ranges::find_if(others, is_kept);
  if (kept != others.end() && kept->until && *kept->until <= now() &&
      body.at_key("until").error() != simdjson::SUCCESS)
    record.insert(1, R"("until":null,)");
  std::erase_if(others, is_kept);
  return Draft(call, query)
      .put("grants", list_of(record))
      .remove("grants", grants_json(others))
      .make();
}

Response delete_member(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  const std::string scope = call.parameter("scope");
  const std::vector<model::GrantRecord> grants =
      admin::grants_of_member(call.snapshot.state(), scope, call.parameter("member"));
  // Anyone may make an empty change, and its success would tell a stranger who is no member.
  if (grants.empty()) admin::Onlooker(call.snapshot, *call.caller, now()).require("grant", scope);
  return Draft(call, query).remove("grants", grants_json(grants)).make();
}

std::string membership_of(const Call& call) {
  return list_of(model::JsonObject()
                     .add("group", call.parameter("group"))
                     .add("member", call.parameter("member"))
                     .text());
}

Response list_group(const Call& call) {
  const Reading reading(call, {"matching", "limit", "cursor"});
  return reading.reply(admin::show_group(reading.caller(), call.parameter("group"),
                                         reading.matching(), reading.page()));
}

Response join_group(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  return Draft(call, query).put("memberships", membership_of(call)).make();
}

Response leave_group(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  return Draft(call, query).remove("memberships", membership_of(call)).make();
}

}  // namespace

std::vector<Route> member_routes() {
  return {
      {"GET", "/v1/scopes/{scope}/members", Access::kPrincipal, Body::kNone, list_members,
       Lane::kSlowReads},
      {"PUT", "/v1/scopes/{scope}/members/{member}", Access::kPrincipal, Body::kJson, put_member,
       Lane::kWrites},
      {"DELETE", "/v1/scopes/{scope}/members/{member}", Access::kPrincipal, Body::kNone,
       delete_member, Lane::kWrites},
      {"GET", "/v1/groups/{group}/members", Access::kPrincipal, Body::kNone, list_group,
       Lane::kSlowReads},
      {"PUT", "/v1/groups/{group}/members/{member}", Access::kPrincipal, Body::kNone, join_group,
       Lane::kWrites},
      {"DELETE", "/v1/groups/{group}/members/{member}", Access::kPrincipal, Body::kNone,
       leave_group, Lane::kWrites},
  };
}

}  // namespace ambit::http
