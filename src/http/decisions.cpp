#include "http/decisions.h"

#include "http/operation.h"
#include "service/decision_log.h"
#include "service/node.h"

namespace ambit::http {

void record_decision(const Call& call, const ambit::Request& request, const Decision& decision) {
  call.operation.metrics.count_decision(decision.allowed());
  if (!call.decision_log) return;
  service::DecisionLog::Origin origin{.request_id =
                                          call.request.header("X-Request-ID").value_or("")};
  if (call.node) {
    origin.caller = call.caller->ref;
    origin.revision = call.version->revision;
  }
  call.decision_log->record(request, decision, origin);
}

}  // namespace ambit::http
