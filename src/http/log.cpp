#include "http/log.h"

#include <fmt/format.h>
#include <spdlog/async.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <cstdio>
#include <exception>
#include <memory>
#include <tuple>

#include "http/route.h"
#include "model/json_writer.h"
#include "model/text.h"
#include "service/secrets.h"

namespace ambit::http {
namespace {

constexpr std::size_t kQueuedLines = 16'384;
constexpr std::size_t kLoggedIdBytes = 128;
constexpr std::size_t kLoggedMethodBytes = 16;

struct Log {
  LogSettings settings;
  std::shared_ptr<spdlog::details::thread_pool> queue;
  std::shared_ptr<spdlog::logger> requests;
};

Log& the_log() noexcept {
  static Log log;
  return log;
}

thread_local const Request* request_in_scope = nullptr;

std::string_view id_of(const Request* request) {
  return request ? request->header("X-Request-ID").value_or("").substr(0, kLoggedIdBytes) : "";
}

model::JsonObject line_start(std::string_view level, std::string_view message,
                             std::string_view request_id) {
  model::JsonObject object;
  object.add("time", format_time(now())).add("level", level).add("message", message);
  if (!request_id.empty()) object.add("request_id", request_id);
  return object;
}

void write_line(std::string_view level, std::string_view what, std::string_view cause) noexcept
    try {
  const std::string_view id = id_of(request_in_scope);
  if (the_log().settings.json) {
    model::JsonObject object = line_start(level, what, id);
    if (!cause.empty()) object.add("cause", cause);
    return fmt::print(stderr, "{}\n", object.text());
  }
  fmt::print(stderr, "ambit: {}{}{}{}\n", model::printable(what), cause.empty() ? "" : ": ",
             model::printable(cause), id.empty() ? "" : " (request " + model::quote(id) + ")");
} catch (const std::exception&) {
  std::ignore = std::fputs("ambit: a problem could not be logged\n", stderr);
}

std::string text_of(const Answered& answered) {
  const Request& request = answered.request;
  const std::string_view method = request.method.substr(0, kLoggedMethodBytes);
  const int status = static_cast<int>(answered.status);
  const std::string took = fmt::format("{:.3f}", answered.took.count() * 1000);
  if (!the_log().settings.json) {
    return fmt::format("ambit: {} {} {} in {} ms for {} from {} (request {})",
                       model::printable(method), answered.route, status, took,
                       answered.caller.empty() ? "-" : model::quote(answered.caller), request.peer,
                       model::quote(id_of(&request)));
  }
  model::JsonObject object = line_start("info", "request", id_of(&request));
  object.add("method", method).add("route", answered.route).add("status", status);
  object.add_json("duration_ms", took).add("peer", request.peer);
  if (!answered.caller.empty()) object.add("caller", answered.caller);
  return object.text();
}

}  // namespace

void configure_log(const LogSettings& settings) {
  Log& log = the_log();
  log.settings = settings;
  if (!settings.requests) return;
  log.queue = std::make_shared<spdlog::details::thread_pool>(kQueuedLines, 1);
  log.requests = std::make_shared<spdlog::async_logger>(
      "requests", std::make_shared<spdlog::sinks::stderr_sink_mt>(), log.queue,
      spdlog::async_overflow_policy::overrun_oldest);
  log.requests->set_pattern("%v");
}

void finish_log() {
  the_log().requests.reset();
  the_log().queue.reset();
}

void log_problem(std::string_view what, std::string_view cause) noexcept {
  write_line("error", what, cause);
}

void log_notice(std::string_view what) noexcept { write_line("info", what, {}); }

bool gives_request_ids() noexcept { return the_log().settings.json || the_log().settings.requests; }

std::string new_request_id() {
  static thread_local const std::string start = service::random_id();
  static thread_local std::uint64_t count = 0;
  return fmt::format("{}-{:x}", start, ++count);
}

LogScope::LogScope(const Request& request) noexcept { request_in_scope = &request; }

LogScope::~LogScope() { request_in_scope = nullptr; }

void log_request(const Answered& answered) {
  if (spdlog::logger* requests = the_log().requests.get()) requests->info(text_of(answered));
}

std::uint64_t dropped_log_lines() {
  return the_log().queue ? the_log().queue->overrun_counter() : 0;
}

}  // namespace ambit::http
