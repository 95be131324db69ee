#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "store/postgres/connection.h"

namespace ambit::store::postgres {

// Hears of other processes' commits. It only saves time: a notification can be lost, and a pooler
// passes none on. For one thread at a time.
class Bell {
 public:
  // It passes over what `own` sent.
  Bell(Options options, std::uint64_t own);

  // As Store::await_change.
  void wait();

 private:
  void hear();
  void listen();

  Options options_;
  std::string own_;
  std::unique_ptr<Connection> connection_;
  Connection::Clock::time_point next_attempt_;
  Connection::Clock::time_point last_rung_;
};

}  // namespace ambit::store::postgres
