// A proxy asks whether to let a visitor's request through. Each kind of proxy has a route that
// reads only its own headers, since it passes on those of other kinds as the visitor sent them.

#include <algorithm>
#include <array>

#include "accounts/url.h"
#include "admin/reads/caller_inquiry.h"
#include "engine/decide/addressed.h"
#include "http/browser.h"
#include "http/decisions.h"
#include "http/errors.h"
#include "http/proxied_path.h"
#include "http/routes/routes.h"
#include "http/staff_watch.h"
#include "service/node.h"

namespace ambit::http {
namespace {

// No model can have this type.
constexpr Ref kAnonymous("$visitor", "anonymous");

// With these, some frameworks serve another method or path than the request's own.
constexpr std::array kOverrides = {"X-HTTP-Method-Override", "X-HTTP-Method", "X-Method-Override",
                                   "X-Original-URL", "X-Rewrite-URL"};

struct Forwarded {
  std::string_view method;
  std::string_view target;
  std::optional<std::string_view> authorization;
};

// The reason is for the proxy's log. nginx does not pass it on.
Response with_reason(Response response, std::string_view reason) {
  response.headers.push_back({"Ambit-Reason", accounts::percent_encoded(reason)});
  return response;
}

Response turn_away(std::string_view reason) {
  return with_reason(lack_of_rights().response(), reason);
}

// Null for a visitor who is not signed in, or not yet wholly.
const service::TokenInfo* find_visitor(const Call& call, const Forwarded& asked) {
  const std::optional<std::string_view> token =
      asked.authorization ? bearer_in(*asked.authorization)
                          : find_cookie(call.request, Cookie::kSession, call.public_url);
  if (!token) return nullptr;
  const service::TokenInfo* found = call.node->authenticate(*call.version, *token);
  if (!found) {
    // It may have been made, or last used, on another node.
    call.move_to(Lane::kSlowReads);
    if (call.node->latest({{.token = std::string(*token)}})->find_bearer(*token) &&
        !call.version->find_bearer(*token))
      throw Wait(Lane::kSlowReads);
    found = call.node->authenticate(*call.version, *token);
  }
  if (!found) return nullptr;
  if (found->session) return found->session->next == service::Step::kDone ? found : nullptr;
  return asked.authorization ? found : nullptr;
}

Decision judge_visitor(const Call& call, const engine::Addressed& addressed,
                       const service::TokenInfo* visitor) {
  const Ref subject = visitor ? Ref(visitor->principal) : kAnonymous;
  const Properties context = admin::Caller{.mfa = visitor && visitor->mfa}.context();
  Decision decision = addressed.check(subject, context, engine::Moment(now(), nullptr));
  const ambit::Request request{subject, addressed.action(), addressed.resource(), {&context}};
  call.watch->note_decision(request, &decision, addressed.place());
  if (call.watch->has_events()) call.move_to(Lane::kSlowReads);
  record_decision(call, request, decision);
  return decision;
}

Response guard(const Call& call, const Forwarded& asked) {
  if (std::ranges::any_of(kOverrides,
                          [&](const char* name) { return call.request.header(name).has_value(); }))
    return turn_away("override_header");
  if (overrides_method(asked.target)) return turn_away("override_parameter");
  const std::optional<std::string> path = plain_path(asked.target);
  if (!path) return turn_away("ambiguous_path");
  const std::string_view method = asked.method == "HEAD" ? "GET" : asked.method;
  const engine::State& state = call.snapshot.state();
  const std::optional<model::Match> match = state.schema->routes().match(*path, method);
  if (match && escapes_a_word(asked.target, match->meaning->levels))
    return turn_away("ambiguous_path");
  const admin::CallerInquiry proxy(call.snapshot, *call.caller, now());
  const std::optional<engine::Addressed> addressed = engine::Addressed::by_route(state, match);
  const service::TokenInfo* visitor = find_visitor(call, asked);
  // A visitor cannot tell what does not exist from what is not theirs.
  const auto deny = [&](std::string_view reason) {
    return visitor
               ? turn_away(reason)
               : with_reason(challenge("unauthenticated", "The visitor is not signed in."), reason);
  };
  if (!proxy.decides_at(addressed ? addressed->place() : engine::kRoot))
    return deny("proxy_lacks_decide");
  if (!addressed) return deny("no_route");
  if (visitor && !asked.authorization && method != "GET" && method != "OPTIONS" &&
      !is_same_origin(call.request, call.public_url))
    return turn_away("cross_site");

  const Decision decision = judge_visitor(call, *addressed, visitor);
  if (!decision.allowed()) return deny(decision.code());
  Response response{.body = "{}"};
  if (visitor) {
    const Ref ref(visitor->principal);
    response.headers.push_back({"Ambit-Subject", accounts::percent_encoded(ref.type) + ":" +
                                                     accounts::percent_encoded(ref.id)});
    response.headers.push_back({"Ambit-Mfa", visitor->mfa ? "true" : "false"});
  }
  return response;
}

Response guard_for_nginx(const Call& call) {
  const auto count = [&](std::string_view name) {
    return std::ranges::count_if(call.request.headers, [&](const Request::Header& header) {
      return same_ignoring_case(header.name, name);
    });
  };
  // Without the last, the visitor's cookie has passed for the proxy's credential.
  if (count("X-Original-Method") != 1 || count("X-Original-URI") != 1 ||
      count("X-Original-Authorization") > 1 || count("Authorization") != 1)
    return turn_away("proxy_misconfigured");
  return guard(call, {call.request.header("X-Original-Method").value_or(""),
                      call.request.header("X-Original-URI").value_or(""),
                      call.request.header("X-Original-Authorization")});
}

}  // namespace

std::vector<Route> forward_auth_routes() {
  return {{"GET", "/v1/forward-auth/nginx", Access::kPrincipal, Body::kNone, guard_for_nginx}};
}

}  // namespace ambit::http
