#include "http/api.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "accounts/sessions.h"
#include "http/backstage.h"
#include "http/browser.h"
#include "http/errors.h"
#include "http/log.h"
#include "http/staff_watch.h"
#include "http/target.h"
#include "model/text.h"
#include "service/node.h"

namespace ambit::http {
namespace {

std::optional<std::string_view> bearer_token(const Request& head) {
  return bearer_in(head.header("Authorization").value_or(""));
}

// A bearer token, or else the session in a cookie.
std::optional<std::string_view> credential_in(const Request& head, std::string_view public_url) {
  return head.header("Authorization") ? bearer_token(head)
                                      : find_cookie(head, Cookie::kSession, public_url);
}

Response refuse_as_stale() {
  return retry_soon({Status::kUnavailable, "not_ready",
                     "This node has been without its store for too long to answer."});
}

Api::Admission stranger(const std::string& sentence) {
  return {.refusal = challenge("unauthenticated", sentence)};
}

std::optional<Response> refuse_content(const Route& route, const Request& head) {
  if (route.body == Body::kNone) return std::nullopt;
  const std::string_view type = head.header("Content-Type").value_or("");
  std::string_view wanted = "application/json";
  if (route.body == Body::kForm) wanted = "application/x-www-form-urlencoded";
  if (route.body == Body::kCsv) wanted = "text/csv";
  if (!same_ignoring_case(trimmed(type.substr(0, type.find(';'))), wanted)) {
    return Refusal(Status::kBadRequest, "invalid_content_type",
                   fmt::format("`Content-Type` must be `{}`, but it is {}.", wanted,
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
                 "The store has not reached the revision in `Ambit-Revision`, or cannot be read. "
                 "The revision may be another store's, or from before a restore.")
      .response();
}

Api::Answer run(const Call& call) try {
  if (call.lane == Lane::kQuick && call.route.lane != Lane::kQuick) return Wait(call.route.lane);
  if (call.lane == Lane::kQuick && call.request.body.size() > kQuickBodyBytes)
    return Wait(Lane::kQueries);
  return call.route.handler(call);
} catch (const Wait& wait) {
  return wait;
} catch (...) {
  return response_to_exception(call.route);
}

// If the log cannot take what the staff did, they get no answer. A handler of checks or queries
// changes nothing, so it can run again where it may wait for the disk.
Api::Answer run_watched(const Call& call) try {
  Api::Answer answer = run(call);
  const Response* response = std::get_if<Response>(&answer);
  if (response == nullptr) return answer;
  call.watch->search(call, *response);
  if (!call.watch->has_events()) return answer;
  if (call.lane == Lane::kQuick || call.lane == Lane::kQueries) return Wait(Lane::kSlowReads);
  call.watch->write(*call.node);
  return answer;
} catch (...) {
  return response_to_exception(call.route);
}

}  // namespace

Api::Api(std::vector<Route> routes, const Snapshot& snapshot, ApiKey key, std::string public_url,
         service::DecisionLog* decision_log, const std::optional<Operation::Settings>& settings)
    : routes_(std::move(routes)),
      public_url_(std::move(public_url)),
      decision_log_(decision_log),
      operation_(std::make_unique<Operation>(settings.value_or(Operation::Settings()), routes_)),
      snapshot_(snapshot),
      key_(std::move(key)),
      backstage_(settings ? std::make_unique<Backstage>(*this, *operation_, nullptr) : nullptr) {
  check_routes();
}

Api::Api(std::vector<Route> routes, accounts::Accounts& accounts,
         const Operation::Settings& settings, Proxies proxies, std::string public_url,
         service::DecisionLog* decision_log)
    : routes_(std::move(routes)),
      public_url_(std::move(public_url)),
      decision_log_(decision_log),
      operation_(std::make_unique<Operation>(settings, routes_)),
      node_(&accounts.node),
      accounts_(&accounts),
      proxies_(std::move(proxies)),
      backstage_(std::make_unique<Backstage>(*this, *operation_, node_)) {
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
    if (route.lane != Lane::kQuick && route.lane != Lane::kQueries &&
        (route.access == Access::kCaller || route.access == Access::kAnyone)) {
      throw std::logic_error(fmt::format("the route {} {} may wait only where there is a store",
                                         route.method, route.path));
    }
  }
}

Api::Admission Api::admit(const Request& head, Freshness freshness) const {
  const std::string_view method = head.method == "HEAD" ? "GET" : head.method;
  const auto route = std::ranges::find_if(routes_, [&](const Route& candidate) {
    return candidate.method == method && path_matches(candidate.path, head.path);
  });
  if (route == routes_.end()) return {.refusal = refuse_unrouted(head)};
  Admission admission = admit_to(*route, head, freshness);
  admission.asked = &*route;
  return admission;
}

Api::Admission Api::admit_to(const Route& route, const Request& head, Freshness freshness) const {
  if (route.access == Access::kNobody) return {.refusal = lack_of_rights().response()};
  if (route.access == Access::kAnyone) return {.route = &route};
  if (const std::optional<ApiKey>& key = operation_->settings.metrics_key;
      route.is_for_monitors && key && key->matches(bearer_token(head).value_or("")))
    return {.route = &route, .is_monitor = true};
  if (node_ && node_->is_stale()) return {.refusal = refuse_as_stale()};
  Admission admission;
  if (route.access == Access::kVisitor) {
    admission = admit_visitor(route, head);
  } else {
    admission = node_ ? admit_token(route, head, freshness) : admit_key(route, head);
  }
  if (admission.route == nullptr) return admission;
  if (auto refusal = refuse_content(route, head))
    return {.refusal = std::move(*refusal), .caller = admission.caller};
  if (auto refusal = operation_->rate_limit.take(admission.sender())) {
    operation_->metrics.count_rate_limited();
    return {.refusal = retry_soon(*refusal), .caller = admission.caller};
  }
  return admission;
}

Api::Admission Api::admit_key(const Route& route, const Request& head) const {
  const std::optional<std::string_view> token = bearer_token(head);
  if (!token) return stranger("Send the API key as `Authorization: Bearer KEY`.");
  if (!key_->matches(*token)) return stranger("The bearer token is not the API key.");
  if (route.access != Access::kCaller) return {.refusal = lack_of_store().response()};
  return {.route = &route};
}

Api::Admission Api::admit_visitor(const Route& route, const Request& head) const {
  if (!node_) return {.refusal = lack_of_store().response()};
  return {.route = &route, .network = proxies_.origin_of(head).network};
}

Api::Admission Api::authenticate(const Route& route, const Request& head) const try {
  const bool by_cookie = !head.header("Authorization");
  const std::optional<std::string_view> token = credential_in(head, public_url_);
  if (!token) return stranger("Sign in, or send a token as `Authorization: Bearer TOKEN`.");
  if (by_cookie && route.method != "GET") require_own_script(head, public_url_);
  std::shared_ptr<const service::Version> version = node_->current();
  const service::TokenInfo* credential = node_->authenticate(*version, *token);
  if (!credential || (by_cookie && !credential->session)) {
    Admission refused = stranger(
        "The token or session is unknown, revoked or expired, or its principal is suspended.");
    refused.must_catch_up = true;
    return refused;
  }
  const std::optional<service::Session>& session = credential->session;
  if (session && session->next != service::Step::kDone && route.access != Access::kSigningIn)
    accounts::refuse_unfinished(session->next);
  return {.route = &route,
          .version = std::move(version),
          .caller = {.ref = credential->principal,
                     .mfa = credential->mfa,
                     .expires = session ? std::nullopt : credential->expires,
                     .credential = credential->id},
          .credential = credential};
} catch (...) {
  return {.refusal = response_to_exception(route)};
}

Api::Admission Api::admit_token(const Route& route, const Request& head,
                                Freshness freshness) const {
  Admission admission = authenticate(route, head);
  const std::optional<std::string_view> revision = head.header("Ambit-Revision");
  if (admission.route && revision && !service::Node::has_reached(*admission.version, *revision))
    admission = {.refusal = refuse_revision(*revision), .must_catch_up = true};
  if (freshness == Freshness::kCaughtUp) admission.must_catch_up = false;
  return admission;
}

Api::Answer Api::answer(const Admission& admission, const Request& request, Lane lane,
                        bool has_waited) const {
  const Route& route = *admission.route;
  const LogScope scope(request);
  if (!backstage_) lane = Lane::kQueries;
  const bool is_of_the_facts = node_ && route.access != Access::kAnyone && !admission.is_monitor;
  // The body may have been long in coming, or the request in a queue.
  if (is_of_the_facts && node_->is_stale()) return refuse_as_stale();
  if (!is_of_the_facts || route.access == Access::kVisitor) {
    return run({request, route, snapshot_, *operation_, public_url_, routes_, decision_log_, node_,
                accounts_, &proxies_, nullptr, nullptr, nullptr, nullptr, lane});
  }

  std::optional<Admission> anew;
  if (admission.version != node_->current())
    anew = admit_token(route, request, Freshness::kCaughtUp);
  const Admission& present = anew ? *anew : admission;
  if (present.route == nullptr) return present.refusal;
  const service::Version* version = present.version.get();
  StaffWatch watch(version->snapshot, present.caller);
  Answer result = run_watched({request, route, version->snapshot, *operation_, public_url_, routes_,
                               decision_log_, node_, accounts_, &proxies_, version, &present.caller,
                               present.credential, &watch, lane, has_waited});
  if (Wait* wait = std::get_if<Wait>(&result))
    wait->revision = std::make_shared<std::string>(version->revision);
  if (Response* response = std::get_if<Response>(&result);
      response &&
      std::ranges::count(response->headers, "Ambit-Revision", &Response::Header::name) == 0) {
    response->headers.push_back({"Ambit-Revision", version->revision});
  }
  return result;
}

void Api::catch_up(const Request& head, std::function<void()> done) const {
  backstage_->catch_up({std::string(credential_in(head, public_url_).value_or("")),
                        std::string(head.header("Ambit-Revision").value_or(""))},
                       std::move(done));
}

void Api::answer_later(const Admission& admission, const Request& request, const Wait& wait,
                       std::function<void(Response)> done) const {
  backstage_->answer(admission, request, wait, std::move(done));
}

void Api::report(const Admission& admission, const Request& request, Status status,
                 std::chrono::duration<double> took) const {
  operation_->metrics.count_request(admission.asked, status, took);
  log_request({request, admission.asked ? admission.asked->path : kNoRoute, admission.caller.ref,
               status, took});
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
