#include "http/api.h"

#include <gmock/gmock.h>

#include <stdexcept>
#include <string>

#include "http/routes/routes.h"

namespace ambit::http {
namespace {

using testing::HasSubstr;
using testing::Not;

Response succeed(const Call& /*call*/) { return {.body = "{}"}; }

Api api_of(const std::vector<Route>& routes) {
  return {routes, Snapshot(), ApiKey("secret"), "https://example.com"};
}

Request get(std::string_view authorization) {
  return {.method = "GET", .path = "/a", .headers = {{"authorization", authorization}}};
}

TEST(Api, ARouteThatNamesNoCallerIsClosedEvenToTheKey) {
  const Api api = api_of({{.method = "GET", .path = "/a", .handler = succeed}});
  const Api::Admission admission = api.admit(get("Bearer secret"));
  EXPECT_EQ(admission.route, nullptr);
  EXPECT_EQ(admission.refusal.status, Status::kForbidden);
}

TEST(Api, OnlyHealthAndDescriptionsAreOpenToAnyone) {
  std::vector<std::string_view> open;
  for (const Route& route : all_routes()) {
    if (route.access == Access::kAnyone) open.push_back(route.path);
  }
  EXPECT_THAT(open,
              testing::UnorderedElementsAre("/healthz", "/readyz",
                                            "/.well-known/authzen-configuration", "/openapi.json"));
}

TEST(Api, AdmitsOnlyTheWholeKeyAsABearerToken) {
  const Api api =
      api_of({{.method = "GET", .path = "/a", .access = Access::kCaller, .handler = succeed}});
  for (const char* right : {"Bearer secret", "bearer secret", "Bearer   secret"}) {
    EXPECT_NE(api.admit(get(right)).route, nullptr) << right;
  }
  for (const char* wrong : {"", "Bearer", "Bearer ", "Bearer secre", "Bearer secrets", "secret",
                            "Bearer SECRET", "Basic secret", "Bearersecret"}) {
    const Api::Admission admission = api.admit(get(wrong));
    EXPECT_EQ(admission.route, nullptr) << wrong;
    EXPECT_EQ(admission.refusal.status, Status::kUnauthorized) << wrong;
  }
}

TEST(Api, AHandlerThatFailsGivesAnErrorWithoutItsCause) {
  const Route route{.method = "GET", .path = "/a", .handler = [](const Call&) -> Response {
                      throw std::runtime_error("an inner detail");
                    }};
  testing::internal::CaptureStderr();
  const Response response = std::get<Response>(api_of({route}).answer({.route = &route}, get("")));
  EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("/a: an inner detail"));
  EXPECT_EQ(response.status, Status::kInternalError);
  EXPECT_THAT(response.body, Not(HasSubstr("inner")));
}

TEST(Api, RefusesATableWithARepeatOrAMissingHandler) {
  const Route route{.method = "GET", .path = "/a", .handler = succeed};
  EXPECT_THROW(api_of({route, route}), std::logic_error);
  EXPECT_THROW(api_of({{.method = "GET", .path = "/a"}}), std::logic_error);
}

TEST(Api, RefusesATableInWhichTheKeyCouldReachALaneThatNeedsAStore) {
  EXPECT_THROW(api_of({{"GET", "/a", Access::kCaller, Body::kNone, succeed, Lane::kWrites}}),
               std::logic_error);
}

TEST(ApiKey, MustBeOneThatAHeaderCanCarry) {
  for (const char* key : {"", " a", "a ", "a\n", "a\rb"}) {
    EXPECT_THROW(ApiKey{key}, std::invalid_argument) << key;
  }
  EXPECT_THROW(ApiKey{std::string(4097, 'k')}, std::invalid_argument);
}

}  // namespace
}  // namespace ambit::http
