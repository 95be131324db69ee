// What the server refuses, beyond the limits in ambit/limits.h.
#pragma once

#include <chrono>
#include <cstddef>

namespace ambit::http {

// The request line and the headers together; also one chunk's size line, and the trailers.
inline constexpr std::size_t kHeaderBytes = std::size_t{32} << 10;
inline constexpr std::size_t kBatchItems = 10'000;
// In one `context` or `properties`, at any depth.
inline constexpr std::size_t kPropertyValues = 10'000;
// The context and properties of a batch, with a default counted for each item that takes it. This
// bounds the work that a small body can ask for. A value weighs kValueWeight plus its text.
inline constexpr std::size_t kBatchWeight = std::size_t{64} << 20;
inline constexpr std::size_t kValueWeight = 16;

// Of a route that needs no complete sign-in, and so whose callers may be strangers.
inline constexpr std::size_t kSignInBodyBytes = std::size_t{16} << 10;
// Requests that wait for a password's hash, and likewise for a provider.
inline constexpr std::size_t kWaitingSignIns = 128;
inline constexpr std::size_t kProviderThreads = 4;

// In the body of a change, at any depth.
inline constexpr std::size_t kChangeValues = 1'000'000;
// Of each kind in the reply to a change, which counts the rest.
inline constexpr std::size_t kListedFaults = 100;
inline constexpr std::size_t kListedEdits = 1000;
// An export of the audit log that is not paged.
inline constexpr std::size_t kExportBytes = std::size_t{64} << 20;
// Followers that wait for a change at one time, and for how long each may.
inline constexpr std::size_t kFollowers = 1024;
inline constexpr std::size_t kFollowerSeconds = 60;

// Results on one page, if the caller gives no limit and at most. The rest follow on further pages.
struct PageSizes {
  std::size_t usual;
  std::size_t most;
};
inline constexpr PageSizes kSearchPages{1000, 10'000};
inline constexpr PageSizes kSummaryPages{100, 1000};
inline constexpr PageSizes kRecordPages{100, 1000};
// In edits.
inline constexpr PageSizes kLogPages{100, 10'000};

// A question with a larger body is answered among the queries.
inline constexpr std::size_t kQuickBodyBytes = std::size_t{64} << 10;
inline constexpr std::size_t kMostThreads = 256;

// Those that an operator can set. Each time is for the whole of its step: progress adds none.
struct Limits {
  std::size_t body_bytes = std::size_t{8} << 20;
  std::size_t connections = 10'000;
  // Of one caller, as RateLimit takes them.
  std::size_t requests_a_second = 0;
  std::size_t request_burst = 0;
  // Writes that wait or run, and likewise queries and slow reads. One caller gets half.
  std::size_t waiting = 512;
  std::size_t query_threads = 2;
  std::size_t slow_read_threads = 2;
  // Each takes 19 MiB while it hashes.
  std::size_t password_threads = 1;

  std::chrono::milliseconds handshake_time{10'000};
  // From a request's first byte, or for a connection's first request from when it could be sent.
  std::chrono::milliseconds header_time{10'000};
  std::chrono::milliseconds body_time{30'000};
  std::chrono::milliseconds queue_time{30'000};
  std::chrono::milliseconds write_time{30'000};
  // Longer than the minute for which load balancers keep a connection, so that they close first.
  std::chrono::milliseconds idle_time{75'000};
  // From the signal to stop until connections are refused, for load balancers to notice.
  std::chrono::milliseconds drain_time{0};
  std::chrono::milliseconds stop_time{10'000};
};

}  // namespace ambit::http
