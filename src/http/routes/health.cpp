#include "admin/reads/onlooker.h"
#include "http/routes/routes.h"
#include "model/json_writer.h"
#include "service/decision_log.h"
#include "service/node.h"

namespace ambit::http {
namespace {

Response alive(const Call& /*call*/) { return {.body = R"({"status":"ok"})"}; }

// The facts are loaded before the server listens, so only a failing store makes it unready.
Response ready(const Call& call) {
  if (call.node && call.node->fault()) {
    throw Refusal(Status::kUnavailable, "not_ready",
                  "The store cannot be read, so answers may be out of date.");
  }
  return {.body = R"({"status":"ready"})"};
}

Response decision_log(const Call& call) {
  if (call.node) {
    const admin::Onlooker caller(call.snapshot, *call.caller, now());
    if (!caller.may("decide", engine::kRoot)) caller.require("read_audit", model::kRootRef);
  }
  return {.body = model::JsonObject()
                      .add("enabled", call.decision_log != nullptr)
                      .add("dropped", call.decision_log ? call.decision_log->dropped() : 0)
                      .text()};
}

}  // namespace

std::vector<Route> health_routes() {
  return {
      {.method = "GET", .path = "/healthz", .access = Access::kAnyone, .handler = alive},
      {.method = "GET", .path = "/readyz", .access = Access::kAnyone, .handler = ready},
      {.method = "GET",
       .path = "/v1/decision-log",
       .access = Access::kCaller,
       .handler = decision_log},
  };
}

}  // namespace ambit::http
