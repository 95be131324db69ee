#include "http/request_parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/beast/http/basic_parser.hpp>
#include <string>
#include <vector>

#include "http/limits.h"
#include "model/text.h"

namespace ambit::http {
namespace {

namespace beast = boost::beast;
using BeastError = beast::http::error;

// A connection keeps at most this much of a body's memory for its next request.
constexpr std::size_t kKeptBodyBytes = std::size_t{16} << 10;

[[noreturn]] void refuse_malformed(const std::string& sentence) {
  throw Refusal(Status::kBadRequest, "malformed_request", sentence);
}

[[noreturn]] void refuse_long_head(std::string_view part) {
  throw Refusal(Status::kHeadersTooLarge, "headers_too_large",
                fmt::format("{} larger than {} bytes.", part, kHeaderBytes));
}

[[noreturn]] void refuse_long_body(std::size_t most_bytes) {
  throw Refusal(Status::kContentTooLarge, "body_too_large",
                fmt::format("The body is larger than {} bytes.", most_bytes));
}

// The parts of one request, copied as they arrive. Its memory serves the next request too.
struct Parts {
  // The method, the target, then each header's name and value; `ends` says where each stops.
  std::string head;
  std::vector<std::size_t> ends;
  int version = 0;

  std::string body;
  bool keep_body = false;
  // What chunks may still add.
  std::uint64_t body_room = 0;

  void add(std::string_view text) { ends.push_back(head.append(text).size()); }
  std::string_view at(std::size_t index) const {
    const std::size_t start = index == 0 ? 0 : ends[index - 1];
    return std::string_view(head).substr(start, ends[index] - start);
  }
};

// Beast's parser, good for one request.
class Collector final : public beast::http::basic_parser<true> {
 public:
  explicit Collector(Parts& parts) : parts_(&parts) {
    // RequestParser applies both limits: Beast would count a head's pieces each on its own.
    header_limit(2 * kHeaderBytes);
    body_limit(boost::none);
  }

 protected:
  using Text = beast::string_view;
  using Error = beast::error_code;

  void on_request_impl(beast::http::verb /*verb*/, Text method, Text target, int version,
                       Error& /*error*/) override {
    parts_->add(method);
    parts_->add(target);
    parts_->version = version;
  }

  void on_field_impl(beast::http::field /*field*/, Text name, Text value,
                     Error& /*error*/) override {
    if (is_header_done()) return;  // A trailer must not pass for a header.
    parts_->add(name);
    parts_->add(value);
  }

  std::size_t on_body_impl(Text piece, Error& /*error*/) override {
    if (parts_->keep_body) parts_->body.append(piece.data(), piece.size());
    return piece.size();
  }

  void on_chunk_header_impl(std::uint64_t size, Text /*extensions*/, Error& error) override {
    if (size > parts_->body_room) {
      error = BeastError::body_limit;
    } else {
      parts_->body_room -= size;
    }
  }

  std::size_t on_chunk_body_impl(std::uint64_t /*remain*/, Text piece, Error& error) override {
    return on_body_impl(piece, error);
  }

  // Beast requires these, and a request has no use for them.
  void on_response_impl(int, Text, int, Error&) override {}
  void on_header_impl(Error&) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>&, Error&) override {}
  void on_finish_impl(Error&) override {}

 private:
  Parts* parts_;
};

// Also takes the absolute form, `http://host/path`, which a server must accept.
std::string_view path_of(std::string_view target) {
  target = target.substr(0, target.find('?'));
  if (target.starts_with('/')) return target;
  const std::size_t scheme_end = target.find("://");
  if (scheme_end == std::string_view::npos) return target;
  const std::size_t slash = target.find('/', scheme_end + 3);
  return slash == std::string_view::npos ? "/" : target.substr(slash);
}

std::string_view query_of(std::string_view target) {
  const std::size_t mark = target.find('?');
  return mark == std::string_view::npos ? std::string_view() : target.substr(mark + 1);
}

// Refuses what a proxy in front might read differently from this server.
void refuse_ambiguity(const Request& head, const Framing& framing) {
  for (const std::string_view name :
       {"Host", "Authorization", "Content-Type", "Transfer-Encoding"}) {
    const auto is_named = [name](const Request::Header& header) {
      return header.name.size() == name.size() && same_ignoring_case(header.name, name);
    };
    if (std::ranges::count_if(head.headers, is_named) > 1) {
      refuse_malformed(fmt::format("The request has more than one `{}` header.", name));
    }
  }
  if (!framing.http_1_0 && !head.header("Host")) {
    refuse_malformed("An HTTP/1.1 request must have a `Host` header.");
  }
  const std::optional<std::string_view> coding = head.header("Transfer-Encoding");
  if (coding && (framing.http_1_0 || !same_ignoring_case(*coding, "chunked"))) {
    refuse_malformed("`Transfer-Encoding` can only be `chunked`, and only in HTTP/1.1.");
  }
}

bool expects_continue(const Request& head) {
  const std::optional<std::string_view> expectation = head.header("Expect");
  if (!expectation) return false;
  if (same_ignoring_case(*expectation, "100-continue")) return true;
  throw Refusal(
      Status::kExpectationFailed, "unsupported_expectation",
      fmt::format("`Expect` can only be `100-continue`, not {}.", model::quote(*expectation)));
}

}  // namespace

struct RequestParser::State {
  // Gives Beast at most `most_bytes` of `input`. False if it needs more than that.
  bool feed(std::string_view& input, std::size_t most_bytes) {
    beast::error_code error;
    input.remove_prefix(collector->put(
        boost::asio::const_buffer(input.data(), std::min(input.size(), most_bytes)), error));
    if (!error) return true;
    if (error == BeastError::need_more) return false;
    if (error == BeastError::body_limit) refuse_long_body(most_body_bytes);
    refuse_malformed(fmt::format("The request is not valid HTTP/1.1: {}.", error.message()));
  }

  void finish_head() {
    request.method = parts.at(0);
    request.path = path_of(parts.at(1));
    request.query = query_of(parts.at(1));
    for (std::size_t i = 2; i < parts.ends.size(); i += 2) {
      request.headers.push_back({parts.at(i), parts.at(i + 1)});
    }
    framing.http_1_0 = parts.version == 10;
    framing.keep_alive = collector->keep_alive();
    if (!collector->chunked()) framing.body_bytes = collector->content_length().value_or(0);
    refuse_ambiguity(request, framing);
    framing.expects_continue = !framing.http_1_0 && expects_continue(request);
    if (framing.body_bytes > most_body_bytes) refuse_long_body(most_body_bytes);
  }

  std::string peer;
  // For every request, and for this one.
  std::size_t usual_body_bytes = 0;
  std::size_t most_body_bytes = 0;
  std::size_t head_room = 0;
  Parts parts;
  std::optional<Collector> collector;
  std::string given_id;
  Request request;
  Framing framing;
};

RequestParser::RequestParser(std::size_t most_body_bytes, std::string peer)
    : state_(std::make_unique<State>()) {
  state_->usual_body_bytes = most_body_bytes;
  state_->peer = std::move(peer);
  state_->request.peer = state_->peer;
  reset();
}

RequestParser::~RequestParser() = default;

bool RequestParser::read_head(std::string_view& input) {
  State& state = *state_;
  const std::size_t offered = input.size();
  if (state.feed(input, state.head_room)) {
    state.finish_head();
    return true;
  }
  if (offered >= state.head_room) refuse_long_head("The request line and headers are");
  state.head_room -= offered - input.size();
  return false;
}

void RequestParser::give_id(std::string id) {
  state_->given_id = std::move(id);
  state_->request.headers.push_back({"X-Request-ID", state_->given_id});
}

void RequestParser::limit_body(std::size_t most_bytes) {
  State& state = *state_;
  if (most_bytes >= state.most_body_bytes) return;
  state.parts.body_room = state.most_body_bytes = most_bytes;
  if (state.framing.body_bytes > most_bytes) refuse_long_body(most_bytes);
}

bool RequestParser::read_body(std::string_view& input, Keep keep) {
  State& state = *state_;
  state.parts.keep_body = keep == Keep::kYes;
  // A chunked body always has its last chunk to come, and Beast asserts if shown only part of it.
  const std::size_t least = state.framing.body_bytes ? 1 : std::string_view("0\r\n\r\n").size();
  while (!state.collector->is_done()) {
    if (input.size() < least) return false;
    if (state.feed(input, kHeaderBytes)) continue;
    if (input.size() >= kHeaderBytes) refuse_long_head("A chunk's size line or the trailers are");
    return false;
  }
  state.request.body = state.parts.body;
  return true;
}

const Request& RequestParser::request() const noexcept { return state_->request; }

const Framing& RequestParser::framing() const noexcept { return state_->framing; }

void RequestParser::reset() {
  State& state = *state_;
  state.parts.head.clear();
  state.parts.ends.clear();
  state.parts.body.clear();
  if (state.parts.body.capacity() > kKeptBodyBytes) state.parts.body.shrink_to_fit();
  state.parts.body_room = state.most_body_bytes = state.usual_body_bytes;
  state.head_room = kHeaderBytes;
  state.collector.emplace(state.parts);
  state.request.method = state.request.path = state.request.query = state.request.body = {};
  state.request.headers.clear();
  state.framing = {};
}

}  // namespace ambit::http
