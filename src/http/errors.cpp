#include "http/errors.h"

#include "accounts/failure.h"
#include "accounts/sso/fetch.h"
#include "http/log.h"
#include "service/node.h"

namespace ambit::http {

Status status_of(admin::Refusal::Kind kind) noexcept {
  using Kind = admin::Refusal::Kind;
  switch (kind) {
    case Kind::kInvalid:
      return Status::kBadRequest;
    case Kind::kConflict:
      return Status::kConflict;
    case Kind::kTooLarge:
      return Status::kContentTooLarge;
    case Kind::kForbidden:
      break;
  }
  return Status::kForbidden;
}

Response challenge(std::string_view code, const std::string& sentence) {
  Response response = Refusal(Status::kUnauthorized, code, sentence).response();
  response.headers.push_back({"WWW-Authenticate", R"(Bearer realm="ambit")"});
  return response;
}

Response retry_soon(const Refusal& refusal) {
  Response response = refusal.response();
  response.headers.push_back({"Retry-After", "1"});
  return response;
}

namespace {

Response response_to(const accounts::Failure& failure) {
  using Kind = accounts::Failure::Kind;
  if (failure.kind() == Kind::kNotSignedIn) return challenge(failure.code(), failure.what());
  if (failure.kind() == Kind::kUnavailable)
    return Refusal(Status::kUnavailable, failure.code(), failure.what()).response();
  Response response = Refusal(Status::kTooManyRequests, failure.code(), failure.what()).response();
  response.headers.push_back({"Retry-After", std::to_string(failure.wait().count())});
  return response;
}

}  // namespace

Refusal lack_of_store() {
  return {Status::kConflict, "read_only",
          "This server is a read-only decision point on documents. Changes, records and history "
          "need a store: `ambit serve --data DIR`."};
}

Response response_to_exception(const Route& route) try { throw; } catch (const Refusal& refusal) {
  return refusal.response();
} catch (const admin::Refusal& refusal) {
  if (refusal.kind() == admin::Refusal::Kind::kForbidden) return lack_of_rights().response();
  return Refusal(status_of(refusal.kind()), refusal.code(), refusal.what()).response();
} catch (const accounts::Failure& failure) {
  return response_to(failure);
} catch (const accounts::sso::Rejection& error) {
  log_problem(route.path, error.what());
  return Refusal(Status::kUnavailable, "provider_unavailable",
                 "The provider cannot be used now; the server's log has the cause.")
      .response();
} catch (const service::Revoked& error) {
  return challenge("unauthenticated", error.what());
} catch (const service::Unavailable& error) {
  log_problem(route.path, error.what());
  return Refusal(Status::kUnavailable, "store_unavailable",
                 "The store failed; the server's log has the cause. A change may or may not have "
                 "been made: send it again with the same `Idempotency-Key`.")
      .response();
} catch (const std::exception& error) {
  log_problem(route.path, error.what());
  return Refusal(Status::kInternalError, "internal_error",
                 "The server could not answer; its log has the cause.")
      .response();
}

}  // namespace ambit::http
