#include "accounts/sso/fetch.h"

#include <curl/curl.h>
#include <fmt/format.h>

#include <memory>

#include "accounts/reply_body.h"
#include "accounts/url.h"
#include "model/text.h"

namespace ambit::accounts::sso {
namespace {

constexpr long kSeconds = 10;
constexpr std::size_t kReplyBytes = std::size_t{1} << 20;

}  // namespace

service::JsonRecord fetch(const Fetch& request) {
  const auto fault = [&](std::string_view what) {
    return fmt::format("{} {}", model::quote(request.url), what);
  };
  if (!is_safe_url(request.url)) throw Outage(fault("is not an `https` URL"));
  const std::unique_ptr<CURL, void (*)(CURL*)> curl(curl_easy_init(), curl_easy_cleanup);
  const auto set = [&](CURLoption option, auto value) {
    if (!curl || curl_easy_setopt(curl.get(), option, value) != CURLE_OK)
      throw Outage(fault("cannot be asked with this libcurl"));
  };
  ReplyBody body{kReplyBytes};
  set(CURLOPT_URL, request.url.c_str());
  set(CURLOPT_PROTOCOLS_STR, "https,http");
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_TIMEOUT, kSeconds);
  set(CURLOPT_WRITEFUNCTION, ReplyBody::append);
  set(CURLOPT_WRITEDATA, &body);
  // Plain HTTP must stay on this machine, whatever proxy the environment names.
  if (request.url.starts_with("http:")) set(CURLOPT_NOPROXY, "*");
  if (!request.form.empty()) set(CURLOPT_POSTFIELDS, request.form.c_str());
  if (!request.user.empty()) {
    set(CURLOPT_USERNAME, request.user.c_str());
    set(CURLOPT_PASSWORD, request.secret.c_str());
  } else if (!request.secret.empty()) {
    set(CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    set(CURLOPT_XOAUTH2_BEARER, request.secret.c_str());
  }
  if (const CURLcode code = curl_easy_perform(curl.get()); code != CURLE_OK)
    throw Outage(fault(fmt::format("failed: {}", curl_easy_strerror(code))));
  long status = 0;
  curl_easy_getinfo(curl.get(), CURLINFO_RESPONSE_CODE, &status);
  std::optional<service::JsonRecord> reply = service::JsonRecord::parse(body.text);
  if (status == 200 && reply) return std::move(*reply);
  if (reply && status >= 400 && status < 500 && !reply->text("error").empty())
    throw Rejection(fault("answered " + model::quote(reply->text("error"))));
  throw Outage(fault(fmt::format("answered {}, with no usable JSON", status)));
}

}  // namespace ambit::accounts::sso
