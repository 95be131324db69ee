// Takes its input both as a connection's bytes and as the body of each evaluation route.

#include <fmt/format.h>
#include <simdjson.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/load.h"
#include "fuzz_target.h"
#include "http/api.h"
#include "http/conversation.h"
#include "http/routes/routes.h"

namespace ambit::http {
namespace {

using Json = simdjson::dom::element;

constexpr std::string_view kSingle = "/access/v1/evaluation";
constexpr std::string_view kBatch = "/access/v1/evaluations";

const Api& api() {
  static const Api instance(all_routes(), load_documents(preset_documents("tenants")).snapshot,
                            ApiKey("fuzz-key"), "https://example.com");
  return instance;
}

bool has(Json json, std::string_view pointer) {
  return json.at_pointer(pointer).error() == simdjson::SUCCESS;
}

bool allows(Json answer) {
  bool decision = false;
  require(answer["decision"].get(decision) == simdjson::SUCCESS, "an answer has a decision");
  require(!decision || !has(answer, "/context"), "an allow has no error and no reason");
  return decision;
}

// The decisions in a reply; none for an error.
std::vector<bool> decisions_of(std::string_view path, std::string_view body) {
  const Request request{
      .method = "POST",
      .path = path,
      .headers = {{"Authorization", "Bearer fuzz-key"}, {"Content-Type", "application/json"}},
      .body = body};
  const Response response = std::get<Response>(api().answer(api().admit(request), request));

  static simdjson::dom::parser parser;
  Json reply;
  require(parser.parse(response.body).get(reply) == simdjson::SUCCESS, "a reply is valid JSON");
  require(response.status != Status::kInternalError, "no input is the server's fault");
  if (response.status != Status::kOk) {
    require(has(reply, "/error") && has(reply, "/code"), "an error has a sentence and a code");
    require(!has(reply, "/decision") && !has(reply, "/evaluations"), "an error is never an allow");
    return {};
  }
  if (!has(reply, "/evaluations")) return {allows(reply)};
  std::vector<bool> decisions;
  for (const Json answer : reply["evaluations"]) decisions.push_back(allows(answer));
  return decisions;
}

// The body that asks for one item of a batch alone.
std::string single_of(Json batch, Json item) {
  std::string single = R"({"ignored":0)";
  for (const char* key : {"subject", "action", "resource", "context"}) {
    Json part;
    if (item[key].get(part) != simdjson::SUCCESS && batch[key].get(part) != simdjson::SUCCESS) {
      continue;
    }
    single += fmt::format(R"(,"{}":{})", key, simdjson::minify(part));
  }
  return single + "}";
}

void fuzz_body(const std::string& body) {
  const std::vector<bool> single = decisions_of(kSingle, body);
  const std::vector<bool> batch = decisions_of(kBatch, body);
  if (batch.empty()) return;

  static simdjson::dom::parser parser;
  const Json root = parser.parse(body);
  if (!has(root, "/evaluations/0") || !root["evaluations"].is_array()) {
    require(batch == single, "a batch without items is a single evaluation");
    return;
  }
  std::size_t index = 0;
  for (const Json item : root["evaluations"]) {
    if (index == batch.size()) break;
    const bool well_formed = item.is_object() && !item["context"].is_null();
    const bool alone =
        well_formed && decisions_of(kSingle, single_of(root, item)) == std::vector{true};
    require(batch[index++] == alone, "a batch equals its singles");
  }
}

// How many requests in `bytes` succeed when they arrive in pieces of that size.
std::size_t successes_of(std::string_view bytes, std::size_t piece) {
  const Limits limits{.body_bytes = 2048};
  Conversation conversation(api(), limits);
  std::string output;
  for (std::size_t at = 0; at < bytes.size(); at += piece) {
    conversation.receive(bytes.substr(at, piece));
    for (; !conversation.output().empty(); conversation.sent()) output += conversation.output();
  }
  if (output.find("\r\n\r\n{\"decision\":true") != std::string::npos) {
    require(bytes.find("fuzz-key") != std::string_view::npos, "no allow without the key");
  }
  std::size_t successes = 0;
  for (std::size_t at = 0; (at = output.find(" 200 OK\r\nDate: ", at)) != std::string::npos; ++at) {
    ++successes;
  }
  return successes;
}

void fuzz_connection(std::string_view bytes) {
  const std::size_t whole = successes_of(bytes, bytes.size());
  require(successes_of(bytes, 1 + bytes.size() % 7) == whole, "how bytes are cut changes nothing");
}

}  // namespace
}  // namespace ambit::http

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  ambit::http::fuzz_body(input);
  ambit::http::fuzz_connection(input);
  return 0;
}
