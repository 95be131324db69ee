#include "service/token_info.h"

namespace ambit::service {

std::string_view step_name(Step step) noexcept {
  switch (step) {
    case Step::kCode:
      return "code";
    case Step::kNewPassword:
      return "new_password";
    case Step::kEnrolment:
      return "enrolment";
    case Step::kDone:
      break;
  }
  return {};
}

model::JsonObject TokenInfo::json() const {
  model::JsonObject object;
  const auto add_given = [&](std::string_view key, std::string_view text) {
    if (!text.empty()) object.add(key, text);
  };
  object.add("id", id).add("principal", principal);
  object.add("created", format_time(created)).add("mfa", mfa);
  add_given("name", name);
  if (expires) object.add("expires", format_time(*expires));
  if (!session) return object;
  object.add("session", true);
  add_given("next", step_name(session->next));
  add_given("provider", session->provider);
  add_given("address", session->address);
  add_given("agent", session->agent);
  return object;
}

}  // namespace ambit::service
