// Asks a server for pages of its feed, over one connection that it keeps.
#pragma once

#include <chrono>
#include <memory>
#include <stdexcept>
#include <stop_token>
#include <string>

#include "service/feed.h"

namespace ambit::follower {

struct Source {
  // The server's, with no slash at its end.
  std::string url{};
  // Of a principal with `follow_changes`. It is read for each page, so it can be replaced.
  std::string token_file{};
  // The authorities to trust in place of the system's.
  std::string ca_file{};
};

// Throws std::runtime_error, naming the cause, unless the file holds one token.
std::string read_token_file(const std::string& path);

// The server's log does not go on from the cursor: it was restored or pruned.
class LostPlace : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// For one thread, from first to last.
class FeedClient {
 public:
  // Once a stop is requested, a fetch soon fails.
  FeedClient(Source source, std::stop_token stop);

  // With nothing new, the server waits for up to `wait`. Throws std::runtime_error.
  service::FeedPage fetch(const std::string& cursor, std::chrono::seconds wait,
                          std::chrono::milliseconds timeout);

 private:
  void transfer();

  Source source_;
  std::stop_token stop_;
  // It keeps the connection.
  std::unique_ptr<void, void (*)(void*)> multi_;
  std::unique_ptr<void, void (*)(void*)> curl_;
};

}  // namespace ambit::follower
