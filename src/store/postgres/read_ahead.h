#pragma once

#include <cstdint>
#include <functional>

#include "store/postgres/wire.h"

namespace ambit::store::postgres {

// The log is walked a row or two at a time, in either direction. This fetches more at once the
// longer a walk goes on. The rows are in the order of their first column, a number.
class ReadAhead {
 public:
  using Fetch = std::function<Rows(Span)>;

  // Visits those that are stored, until `visit` returns false.
  void walk(Span wanted, const Fetch& fetch, const std::function<bool(const Row&)>& visit);
  // For when rows were written.
  void forget() { *this = {}; }

 private:
  Span next_window(Span wanted);

  Rows rows_;
  Span held_{1, 0};
  std::uint64_t stride_ = 1;
};

}  // namespace ambit::store::postgres
