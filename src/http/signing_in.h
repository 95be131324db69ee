// What the routes of accounts share.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "accounts/sessions.h"
#include "http/json_reader.h"
#include "http/route.h"

namespace ambit::http {

// A body of plain fields, sent to a route that has no parameters. Each function throws Refusal, and
// no message quotes a value, which may be a secret.
class Form {
 public:
  // It refuses any other key.
  Form(const Call& call, std::initializer_list<std::string_view> keys);

  std::optional<Json> find(std::string_view key) const { return find_member(body_, key); }
  std::optional<std::string> find_text(std::string_view key, std::size_t most_bytes = 1024) const;
  std::string text(std::string_view key, std::size_t most_bytes = 1024) const;
  bool flag(std::string_view key) const;
  std::chrono::hours hours() const;

 private:
  JsonObject body_;
};

accounts::Client client_of(const Call& call);

// Whether the call was authenticated by its cookie.
inline bool came_by_cookie(const Call& call) { return !call.request.header("Authorization"); }

// Adds `principal`, `mfa`, and `next` if there is such a step.
void add_standing(model::JsonObject& object, const service::TokenInfo& credential);
// The token goes either into the cookie or into the body, which starts as `object`.
Response reply_signed_in(const Call& call, const accounts::SignedIn& signed_in, bool in_cookie,
                         model::JsonObject object = {});

}  // namespace ambit::http
