#include "follower/feed_client.h"

#include <curl/curl.h>
#include <fmt/format.h>
#include <simdjson.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>

#include "accounts/reply_body.h"
#include "model/text.h"
#include "service/json_record.h"
#include "store/columns.h"

namespace ambit::follower {
namespace {

constexpr std::size_t kFeedEdits = 10'000;
// A page ends after 8 MiB of records. This leaves room for their keys, and for one that is huge.
constexpr std::size_t kFeedPageBytes = std::size_t{256} << 20;
constexpr std::size_t kTokenFileBytes = 256;
constexpr long kConnectSeconds = 5;
// How long a stop may go unseen.
constexpr int kPollMilliseconds = 100;

model::RecordKind kind_named(std::string_view name) {
  for (std::uint64_t number = 0; const auto kind = store::kind_of(number); ++number) {
    if (model::kind_name(*kind) == name) return *kind;
  }
  // To pass over it could be to miss what takes access away.
  throw std::runtime_error("the server is newer: it has records of the kind " + model::quote(name));
}

model::Edit read_edit(simdjson::ondemand::object object) {
  model::Edit edit{.kind = kind_named(object["kind"])};
  edit.key = std::string_view(object["key"]);
  for (auto [name, side] : {std::pair("before", &edit.before), std::pair("after", &edit.after)}) {
    simdjson::ondemand::object record;
    const simdjson::error_code error = object[name].get(record);
    if (error == simdjson::NO_SUCH_FIELD) continue;
    if (error != simdjson::SUCCESS) throw simdjson::simdjson_error(error);
    *side = record.raw_json().value();
  }
  return edit;
}

service::FeedPage read_page(const std::string& body) try {
  const simdjson::padded_string padded(body);
  simdjson::ondemand::parser parser;
  simdjson::ondemand::document document = parser.iterate(padded);
  service::FeedPage page;
  for (auto edit : document["edits"].get_array()) page.edits.push_back(read_edit(edit));
  page.next = std::string_view(document["next_cursor"]);
  if (std::string_view text; document["revision"].get(text) == simdjson::SUCCESS)
    page.revision = text;
  return page;
} catch (const simdjson::simdjson_error& error) {
  throw std::runtime_error(fmt::format("the reply is no page of a feed: {}", error.what()));
}

[[noreturn]] void throw_refusal(long status, const std::string& body) {
  const service::JsonRecord reply =
      service::JsonRecord::parse(body).value_or(service::JsonRecord());
  if (const std::string code = reply.text("code");
      code == "history_changed" || code == "history_pruned")
    throw LostPlace(code);
  throw std::runtime_error(fmt::format(
      "the server answered {}: {}", status,
      status == 403 ? "the token's principal lacks `follow_changes` at the platform"
                    : model::printable(reply.text("error").substr(0, kTokenFileBytes))));
}

}  // namespace

std::string read_token_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::array<char, kTokenFileBytes> bytes{};
  if (file) file.read(bytes.data(), bytes.size());
  if (!file.is_open() || file.bad()) {
    throw std::runtime_error(fmt::format("cannot read the token file {}: {}", model::quote(path),
                                         std::generic_category().message(errno)));
  }
  std::string_view token(bytes.data(), static_cast<std::size_t>(file.gcount()));
  if (token.starts_with("\xEF\xBB\xBF")) token.remove_prefix(3);
  token.remove_prefix(std::min(token.size(), token.find_first_not_of(" \t\r\n")));
  token = token.substr(0, token.find_last_not_of(" \t\r\n") + 1);
  if (file.eof() && token.starts_with("ambit_") &&
      std::ranges::all_of(token, [](char c) { return c > ' ' && c <= '~'; }))
    return std::string(token);
  throw std::runtime_error(
      fmt::format("the token file {} must hold what `ambit token create` prints, and nothing else",
                  model::quote(path)));
}

FeedClient::FeedClient(Source source, std::stop_token stop)
    : source_(std::move(source)),
      stop_(std::move(stop)),
      multi_(curl_multi_init(), [](void* multi) { curl_multi_cleanup(multi); }),
      curl_(curl_easy_init(), curl_easy_cleanup) {
  if (!multi_ || !curl_) throw std::runtime_error("libcurl does not start");
}

void FeedClient::transfer() {
  CURLMcode state = curl_multi_add_handle(multi_.get(), curl_.get());
  for (int running = 1; state == CURLM_OK && running > 0 && !stop_.stop_requested();) {
    state = curl_multi_perform(multi_.get(), &running);
    if (state == CURLM_OK && running > 0)
      state = curl_multi_poll(multi_.get(), nullptr, 0, kPollMilliseconds, nullptr);
  }
  int unread = 0;
  const CURLMsg* end = curl_multi_info_read(multi_.get(), &unread);
  const CURLcode code = end ? end->data.result : CURLE_ABORTED_BY_CALLBACK;
  curl_multi_remove_handle(multi_.get(), curl_.get());
  if (code != CURLE_OK) throw std::runtime_error(curl_easy_strerror(code));
}

service::FeedPage FeedClient::fetch(const std::string& cursor, std::chrono::seconds wait,
                                    std::chrono::milliseconds timeout) {
  const auto set = [&](CURLoption option, auto value) {
    if (curl_easy_setopt(curl_.get(), option, value) != CURLE_OK)
      throw std::runtime_error("this libcurl cannot ask for the feed");
  };
  const std::string token = read_token_file(source_.token_file);
  const std::string url = fmt::format("{}/v1/feed?limit={}&wait={}{}{}", source_.url, kFeedEdits,
                                      wait.count(), cursor.empty() ? "" : "&after=", cursor);
  accounts::ReplyBody body{kFeedPageBytes};
  set(CURLOPT_URL, url.c_str());
  set(CURLOPT_PROTOCOLS_STR, "https,http");
  set(CURLOPT_NOPROXY, "*");
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_CONNECTTIMEOUT, kConnectSeconds);
  set(CURLOPT_TIMEOUT_MS, static_cast<long>(timeout.count()));
  set(CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
  set(CURLOPT_XOAUTH2_BEARER, token.c_str());
  set(CURLOPT_WRITEFUNCTION, accounts::ReplyBody::append);
  set(CURLOPT_WRITEDATA, &body);
  if (!source_.ca_file.empty()) {
    set(CURLOPT_CAINFO, source_.ca_file.c_str());
    set(CURLOPT_CAPATH, static_cast<const char*>(nullptr));
  }
  transfer();
  long status = 0;
  curl_easy_getinfo(curl_.get(), CURLINFO_RESPONSE_CODE, &status);
  if (status != 200) throw_refusal(status, body.text);
  return read_page(body.text);
}

}  // namespace ambit::follower
