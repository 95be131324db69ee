#include "http/api.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "http/log.h"
#include "model/text.h"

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

}  // namespace

Api::Api(std::vector<Route> routes, const Snapshot& snapshot, ApiKey key, std::string public_url)
    : routes_(std::move(routes)),
      snapshot_(snapshot),
      key_(std::move(key)),
      public_url_(std::move(public_url)) {
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (const Route& route : routes_) {
    if (route.handler != nullptr && seen.emplace(route.method, route.path).second) continue;
    throw std::logic_error(
        fmt::format("the route {} {} must have exactly one handler", route.method, route.path));
  }
}

Api::Admission Api::admit(const Request& head) const {
  const std::string_view method = head.method == "HEAD" ? "GET" : head.method;
  const auto route = std::ranges::find_if(routes_, [&](const Route& candidate) {
    return candidate.path == head.path && candidate.method == method;
  });
  if (route == routes_.end()) return {.refusal = refuse_unrouted(head)};
  if (auto refusal = refuse_caller(*route, head)) return {.refusal = std::move(*refusal)};
  if (auto refusal = refuse_content(*route, head)) return {.refusal = std::move(*refusal)};
  return {.route = &*route};
}

Response Api::answer(const Route& route, const Request& request) const {
  try {
    return route.handler({request, snapshot_, public_url_, routes_});
  } catch (const Refusal& refusal) {
    return refusal.response();
  } catch (const std::exception& error) {
    log_problem(route.path, error.what());
    return Refusal(Status::kInternalError, "internal_error",
                   "The server could not answer; its log has the cause.")
        .response();
  }
}

Response Api::refuse_unrouted(const Request& head) const {
  std::string methods;
  for (const Route& route : routes_) {
    if (route.path != head.path) continue;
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

std::optional<Response> Api::refuse_caller(const Route& route, const Request& head) const {
  switch (route.access) {
    case Access::kAnyone:
      return std::nullopt;
    case Access::kKeyHolder: {
      const std::optional<std::string_view> token = bearer_token(head);
      if (!token) return challenge("Send the API key as `Authorization: Bearer KEY`.");
      if (!key_.matches(*token)) return challenge("The bearer token is not the API key.");
      return std::nullopt;
    }
    case Access::kNobody:
      break;
  }
  return Refusal(Status::kForbidden, "forbidden", "Nobody may call this route.").response();
}

}  // namespace ambit::http
