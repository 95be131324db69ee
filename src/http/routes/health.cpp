#include "admin/reads/onlooker.h"
#include "http/operation.h"
#include "http/routes/routes.h"
#include "model/json_writer.h"
#include "service/decision_log.h"
#include "service/node.h"

namespace ambit::http {
namespace {

Response alive(const Call& /*call*/) { return {.body = R"({"status":"ok"})"}; }

// The facts are loaded before the server listens. Null if it is ready.
const char* why_unready(const Call& call) {
  if (call.operation.is_draining) return "The server is stopping.";
  if (call.node && !call.node->is_ready()) return "The store cannot be read.";
  return nullptr;
}

Response ready(const Call& call) {
  if (const char* cause = why_unready(call))
    throw Refusal(Status::kUnavailable, "not_ready", cause);
  return {.body = R"({"status":"ready"})"};
}

// Whoever came with a key has been let in by it.
void require_overseer(const Call& call) {
  if (!call.caller) return;
  const admin::Onlooker caller(call.snapshot, *call.caller, now());
  if (!caller.may("decide", engine::kRoot)) caller.require("read_audit", model::kRootRef);
}

Response metrics(const Call& call) {
  require_overseer(call);
  return {.body = call.operation.metrics.text(call, why_unready(call) == nullptr),
          .content_type = "text/plain; version=0.0.4; charset=utf-8"};
}

Response decision_log(const Call& call) {
  require_overseer(call);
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
       .path = "/metrics",
       .access = Access::kCaller,
       .handler = metrics,
       .is_for_monitors = true},
      {.method = "GET",
       .path = "/v1/decision-log",
       .access = Access::kCaller,
       .handler = decision_log},
  };
}

}  // namespace ambit::http
