// For programs that keep a copy of every tenant's facts, and decide by themselves.

#include "service/feed.h"

#include <algorithm>

#include "admin/reads/onlooker.h"
#include "http/change_reply.h"
#include "http/routes/routes.h"
#include "http/target.h"
#include "model/json_writer.h"
#include "service/node.h"

namespace ambit::http {
namespace {

Response feed(const Call& call) {
  const Query query(call.request.query, {"after", "limit", "wait"});
  const std::chrono::seconds patience(std::min(query.count("wait").value_or(0), kFollowerSeconds));
  const std::string_view after = query.find("after").value_or("");
  admin::Onlooker(call.snapshot, *call.caller, now())
      .require(model::kFollowChanges, model::kRootRef);
  service::FeedPage page;
  call.node->read([&](store::Reader& reader) {
    page = service::read_feed(reader, after, query.limit(kLogPages));
  });
  if (page.next == after && patience.count() > 0 && !call.has_waited)
    throw Wait(Lane::kSlowReads, patience);
  model::JsonObject object;
  object.add_json("edits", model::json_array(page.edits, edit_json)).add("next_cursor", page.next);
  if (!page.revision.empty()) object.add("revision", page.revision);
  return {.body = object.text()};
}

}  // namespace

std::vector<Route> feed_routes() {
  return {{"GET", "/v1/feed", Access::kPrincipal, Body::kNone, feed, Lane::kSlowReads}};
}

}  // namespace ambit::http
