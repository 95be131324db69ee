#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "http/api.h"
#include "http/limits.h"
#include "http/message.h"
#include "http/request_parser.h"
#include "http/response_writer.h"

namespace ambit::http {

// The HTTP of one connection: bytes in, bytes out. It has no socket and no timer.
class Conversation {
 public:
  enum class Phase : std::uint8_t {
    kIdle,  // Waiting for a request's first byte
    kHead,
    kBody,
    kWaiting,  // For work on another thread: see `begin_wait`
    kOver,     // Nothing follows the present output
  };

  // Both must outlive it.
  Conversation(const Api& api, const Limits& limits, std::string peer = {});

  // Answers the requests that `bytes` complete, in order. Once there is much output the rest wait
  // for `sent`, so a client that does not read cannot make replies pile up.
  void receive(std::string_view bytes);
  // To be sent whole, before more is received.
  std::string_view output() const noexcept { return output_; }
  // There may be new output afterwards.
  void sent();

  // Once in each Phase::kWaiting. `done` is called once, on any thread and perhaps at once, unless
  // the Api ends first. What it is given must then be handed to `resume`.
  void begin_wait(std::function<void(std::optional<Response>)> done) const;
  // There may be new output afterwards.
  void resume(const std::optional<Response>& response);

  Phase phase() const noexcept { return phase_; }
  std::uint64_t requests_answered() const noexcept { return answered_; }

  // Makes the next reply the last.
  void wind_down() noexcept { winding_down_ = true; }
  // Ends it, with a 408 if a request has begun.
  void time_out();
  // Ends it, with this error.
  void refuse(const Refusal& refusal);

 private:
  // Each takes from `input`, and is false if it needs more.
  bool advance(std::string_view& input);
  bool begin_request(std::string_view& input);
  bool take_head(std::string_view& input);
  bool take_body(std::string_view& input);

  void follow_admission();
  void reply(const Response& response);
  void reply_and_end(const Response& response) { send(response, Persistence::kClose); }
  void send(const Response& response, Persistence persistence);

  const Api* api_;
  const Limits* limits_;
  RequestParser parser_;
  Api::Admission admission_;
  // What the admitted request's handler must wait for.
  Wait wait_;
  // Received, and not yet taken by the parser.
  std::string backlog_;
  std::string output_;
  std::chrono::steady_clock::time_point begun_ = std::chrono::steady_clock::now();
  Phase phase_ = Phase::kIdle;
  std::uint64_t answered_ = 0;
  bool winding_down_ = false;
};

}  // namespace ambit::http
