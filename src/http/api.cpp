#include "http/api.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "http/backstage.h"
#include "http/errors.h"
#include "http/target.h"
#include "model/text.h"
#include "service/node.h"

namespace ambit::http {
namespace {

std::optional<std::string_view> bearer_token(const Request& head) {
  constexpr std::string_view kScheme = "Bearer ";
  const std::string_view credentials = head.header("Authorization").value_or("");
  if (!same_ignoring_case(credentials.substr(0, kScheme.size()), kScheme)) return std::nullopt;
  return trimmed(credentials.substr(kScheme.size()));
}

Response challenge(const std::string& sentence) {
  Response response = Refusal(Status::kUnauthorized, "unauthenticated", sentence).response();
  response.headers.push_back({"WWW-Authenticate", R"(Bearer realm="ambit")"});
  return response;
}

std::optional<Response> refuse_content(const Route& route, const Request& head) {
  if (route.body == Body::kNone) return std::nullopt;
  const std::string_view type = head.header("Content-Type").value_or("");
  if (!same_ignoring_case(trimmed(type.substr(0, type.find(';'))), "application/json")) {
    return Refusal(Status::kBadRequest, "invalid_content_type",
                   fmt::format("`Content-Type` must be `application/json`, but it is {}.",
                               type.empty() ? "missing" : model::quote(type)))
        .response();
  }
  const std::optional<std::string_view> coding = head.header("Content-Encoding");
  if (!coding || same_ignoring_case(*coding, "identity")) return std::nullopt;
  return Refusal(Status::kUnsupportedMediaType, "unsupported_encoding",
                 fmt::format("The body must not be compressed, but `Content-Encoding` is {}.",
                             model::quote(*coding)))
      .response();
}

Response refuse_revision(std::string_view revision) {
  if (!service::Node::is_revision(revision)) {
    return Refusal(Status::kBadRequest, "invalid_parameter",
                   fmt::format("`Ambit-Revision` must be a revision from a reply, not {}.",
                               model::quote(revision)))
        .response();
  }
  return Refusal(Status::kUnavailable, "not_ready",
                 "The store has not reached the revision in `Ambit-Revision`; it may be another "
                 "store's, or from before a restore.")
      .response();
}

Response challenge_token() {
  return challenge("The bearer token is unknown or revoked, or its principal is suspended.");
}

Api::Answer run(const Call& call) try {
  if (call.lane == Lane::kQuick && call.route.lane != Lane::kQuick) return Wait(call.route.lane);
  return call.route.handler(call);
} catch (const Wait& wait) {
  return wait;
} catch (...) {
  return response_to_exception(call.route);
}

}  // namespace

Api::Api(std::vector<Route> routes, const Snapshot& snapshot, ApiKey key, std::string public_url,
         service::DecisionLog* decision_log)
    : routes_(std::move(routes)),
      public_url_(std::move(public_url)),
      decision_log_(decision_log),
      snapshot_(snapshot),
      key_(std::move(key)) {
  check_routes();
}

Api::Api(std::vector<Route> routes, service::Node& node, const Limits& limits,
         std::string public_url, service::DecisionLog* decision_log)
    : routes_(std::move(routes)),
      public_url_(std::move(public_url)),
      decision_log_(decision_log),
      node_(&node),
      backstage_(std::make_unique<Backstage>(*this, node, limits)) {
  check_routes();
}

Api::~Api() = default;

void Api::check_routes() const {
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (const Route& route : routes_) {
    if (route.handler == nullptr || !seen.emplace(route.method, route.path).second) {
      throw std::logic_error(
          fmt::format("the route {} {} must have exactly one handler", route.method, route.path));
    }
    if (route.lane != Lane::kQuick && route.access != Access::kPrincipal) {
      throw std::logic_error(
          fmt::format("the route {} {} may wait only for a principal", route.method, route.path));
    }
  }
}

Api::Admission Api::admit(const Request& head, Freshness freshness) const {
  const std::string_view method = head.method == "HEAD" ? "GET" : head.method;
  const auto route = std::ranges::find_if(routes_, [&](const Route& candidate) {
    return candidate.method == method && path_matches(candidate.path, head.path);
  });
  if (route == routes_.end()) return {.refusal = refuse_unrouted(head)};
  if (route->access == Access::kNobody) return {.refusal = lack_of_rights().response()};
  Admission admission{.route = &*route};
  if (route->access != Access::kAnyone)
    admission = node_ ? admit_token(*route, head, freshness) : admit_key(*route, head);
  if (admission.route == nullptr) return admission;
  if (auto refusal = refuse_content(*route, head)) return {.refusal = std::move(*refusal)};
  return admission;
}

Api::Admission Api::admit_key(const Route& route, const Request& head) const {
  const std::optional<std::string_view> token = bearer_token(head);
  if (!token) return {.refusal = challenge("Send the API key as `Authorization: Bearer KEY`.")};
  if (!key_->matches(*token)) return {.refusal = challenge("The bearer token is not the API key.")};
  if (route.access == Access::kPrincipal) return {.refusal = lack_of_store().response()};
  return {.route = &route};
}

Api::Admission Api::admit_token(const Route& route, const Request& head,
                                Freshness freshness) const {
  const std::optional<std::string_view> token = bearer_token(head);
  if (!token) return {.refusal = challenge("Send a token as `Authorization: Bearer TOKEN`.")};
  const bool may_lag = freshness == Freshness::kMayLag;
  std::shared_ptr<const service::Version> version = node_->current();
  std::optional<admin::Caller> caller = version->authenticate(*token);
  if (!caller) return {.refusal = challenge_token(), .must_catch_up = may_lag};
  const std::optional<std::string_view> revision = head.header("Ambit-Revision");
  if (revision && !service::Node::has_reached(*version, *revision))
    return {.refusal = refuse_revision(*revision), .must_catch_up = may_lag};
  return {.route = &route, .version = std::move(version), .caller = std::move(*caller)};
}

Api::Answer Api::answer(const Admission& admission, const Request& request, Lane lane,
                        bool has_waited) const {
  const Route& route = *admission.route;
  if (node_ == nullptr || route.access == Access::kAnyone)
    return run({request, route, snapshot_, public_url_, routes_, decision_log_, node_});

  // The body may have been long in coming, or the request in a queue.
  const std::shared_ptr<const service::Version> version = node_->current();
  std::optional<admin::Caller> anew;
  if (version != admission.version) {
    anew = version->authenticate(bearer_token(request).value_or(""));
    if (!anew) return challenge_token();
  }
  Answer result = run({request, route, version->snapshot, public_url_, routes_, decision_log_,
                       node_, version.get(), anew ? &*anew : &admission.caller, lane, has_waited});
  if (Wait* wait = std::get_if<Wait>(&result))
    wait->revision = std::make_shared<std::string>(version->revision);
  if (Response* response = std::get_if<Response>(&result);
      response &&
      std::ranges::count(response->headers, "Ambit-Revision", &Response::Header::name) == 0) {
    response->headers.push_back({"Ambit-Revision", version->revision});
  }
  return result;
}

void Api::catch_up(std::function<void()> done) const { backstage_->catch_up(std::move(done)); }

void Api::answer_later(const Admission& admission, const Request& request, const Wait& wait,
                       std::function<void(Response)> done) const {
  backstage_->answer(admission, request, wait, std::move(done));
}

void Api::wind_down() const {
  if (backstage_) backstage_->wind_down();
}

Response Api::refuse_unrouted(const Request& head) const {
  std::string methods;
  for (const Route& route : routes_) {
    if (!path_matches(route.path, head.path)) continue;
    if (!methods.empty()) methods += ", ";
    methods += route.method == "GET" ? "GET, HEAD" : route.method;
  }
  if (methods.empty()) {
    return Refusal(Status::kNotFound, "not_found",
                   fmt::format("There is no route {}.", model::quote(head.path)))
        .response();
  }
  Response response = Refusal(Status::kMethodNotAllowed, "method_not_allowed",
                              fmt::format("{} takes {}, not {}.", model::quote(head.path), methods,
                                          model::quote(head.method)))
                          .response();
  response.headers.push_back({"Allow", std::move(methods)});
  return response;
}

}  // namespace ambit::http
