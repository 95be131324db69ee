#include "http/conversation.h"

#include <fmt/format.h>

#include <algorithm>

#include "http/log.h"

namespace ambit::http {
namespace {

// Pipelined requests wait once this much is unsent. It is also the most memory kept for replies.
constexpr std::size_t kOutputBytes = std::size_t{64} << 10;
// A refused request's body is read and dropped up to this size, which saves the connection.
constexpr std::size_t kSkippedBytes = std::size_t{64} << 10;

bool can_skip_body(const Framing& framing) {
  return !framing.expects_continue && framing.body_bytes && *framing.body_bytes <= kSkippedBytes;
}

}  // namespace

Conversation::Conversation(const Api& api, const Limits& limits, std::string peer)
    : api_(&api), limits_(&limits), parser_(limits.body_bytes, std::move(peer)) {}

void Conversation::receive(std::string_view bytes) {
  // Usually nothing is left over, and `bytes` are parsed where they are.
  const bool has_backlog = !backlog_.empty();
  std::string_view input = has_backlog ? std::string_view(backlog_.append(bytes)) : bytes;
  try {
    bool progressed = true;
    while (progressed && output_.size() < kOutputBytes) progressed = advance(input);
  } catch (const Refusal& refusal) {
    refuse(refusal);
  }
  if (phase_ == Phase::kOver) {
    backlog_.clear();
  } else if (has_backlog) {
    backlog_.erase(0, backlog_.size() - input.size());
  } else {
    backlog_ = input;
  }
}

void Conversation::sent() {
  output_.clear();
  if (output_.capacity() > kOutputBytes) output_.shrink_to_fit();
  receive({});
}

void Conversation::begin_wait(std::function<void(std::optional<Response>)> done) const {
  if (admission_.must_catch_up) {
    api_->catch_up(parser_.request(), [then = std::move(done)] { then(std::nullopt); });
  } else {
    api_->answer_later(admission_, parser_.request(), wait_, std::move(done));
  }
}

void Conversation::resume(const std::optional<Response>& response) {
  if (response) {
    reply(*response);
  } else {
    admission_ = api_->admit(parser_.request(), Api::Freshness::kCaughtUp);
    follow_admission();
  }
  receive({});
}

void Conversation::time_out() {
  if (phase_ == Phase::kHead || phase_ == Phase::kBody) {
    const bool in_head = phase_ == Phase::kHead;
    refuse(
        {Status::kRequestTimeout, "request_timeout",
         fmt::format("The request's {} did not arrive within {} ms.", in_head ? "headers" : "body",
                     (in_head ? limits_->header_time : limits_->body_time).count())});
  }
  phase_ = Phase::kOver;
}

void Conversation::refuse(const Refusal& refusal) { reply_and_end(refusal.response()); }

bool Conversation::advance(std::string_view& input) {
  switch (phase_) {
    case Phase::kIdle:
      return begin_request(input);
    case Phase::kHead:
      return take_head(input);
    case Phase::kBody:
      return take_body(input);
    case Phase::kWaiting:
    case Phase::kOver:
      break;
  }
  return false;
}

bool Conversation::begin_request(std::string_view& input) {
  // Some clients follow a body with an empty line.
  input.remove_prefix(std::min(input.find_first_not_of("\r\n"), input.size()));
  if (input.empty()) return false;
  begun_ = std::chrono::steady_clock::now();
  phase_ = Phase::kHead;
  return true;
}

bool Conversation::take_head(std::string_view& input) {
  if (!parser_.read_head(input)) return false;
  if (gives_request_ids() && !parser_.request().header("X-Request-ID"))
    parser_.give_id(new_request_id());
  admission_ = api_->admit(parser_.request());
  follow_admission();
  return true;
}

void Conversation::follow_admission() {
  if (admission_.must_catch_up) {
    phase_ = Phase::kWaiting;
  } else if (admission_.route == nullptr && !can_skip_body(parser_.framing())) {
    reply_and_end(admission_.refusal);
  } else {
    if (parser_.framing().expects_continue) output_ += kContinue;
    phase_ = Phase::kBody;
  }
}

bool Conversation::take_body(std::string_view& input) {
  using Keep = RequestParser::Keep;
  const Route* route = admission_.route;
  const bool wanted = route != nullptr && route->body != Body::kNone;
  if (route != nullptr && route->is_of_sign_in()) parser_.limit_body(kSignInBodyBytes);
  if (!parser_.read_body(input, wanted ? Keep::kYes : Keep::kNo)) return false;

  const Api::Answer answer =
      route ? api_->answer(admission_, parser_.request()) : Api::Answer(admission_.refusal);
  // A connection that idles must not keep an old state in memory.
  admission_.version.reset();
  if (const Response* response = std::get_if<Response>(&answer)) {
    reply(*response);
  } else {
    wait_ = std::get<Wait>(answer);
    phase_ = Phase::kWaiting;
  }
  return true;
}

void Conversation::reply(const Response& response) {
  const Framing& framing = parser_.framing();
  if (winding_down_ || api_->is_draining() || !framing.keep_alive) return reply_and_end(response);
  send(response, framing.http_1_0 ? Persistence::kKeepAlive : Persistence::kImplied);
}

void Conversation::send(const Response& response, Persistence persistence) {
  append_response(output_, response, parser_.request(), persistence);
  api_->report(admission_, parser_.request(), response.status,
               std::chrono::steady_clock::now() - begun_);
  ++answered_;
  parser_.reset();
  // The next request may be refused before it has either.
  admission_.asked = nullptr;
  admission_.caller.ref.clear();
  phase_ = persistence == Persistence::kClose ? Phase::kOver : Phase::kIdle;
}

}  // namespace ambit::http
