#include "store/postgres/read_ahead.h"

#include <algorithm>

namespace ambit::store::postgres {
namespace {

constexpr std::uint64_t kFirstWindow = 256;
constexpr std::uint64_t kLargestWindow = 4096;

int first_at_or_after(const Rows& rows, std::uint64_t number) {
  int low = 0;
  for (int high = rows.size(); low < high;) {
    const int middle = low + (high - low) / 2;
    if (rows[middle].number(0) < number) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace

void ReadAhead::walk(Span wanted, const Fetch& fetch,
                     const std::function<bool(const Row&)>& visit) {
  while (wanted.first <= wanted.last) {
    if (wanted.first < held_.first || wanted.first > held_.last) {
      const Span window = next_window(wanted);
      rows_ = fetch(window);
      held_ = window;
    }
    // The visitor may start another walk.
    const Rows rows = rows_;
    const std::uint64_t end = std::min(held_.last, wanted.last);
    for (int i = first_at_or_after(rows, wanted.first); i < rows.size(); ++i) {
      if (rows[i].number(0) > end) break;
      if (!visit(rows[i])) return;
    }
    if (end == wanted.last) return;
    wanted.first = end + 1;
  }
}

Span ReadAhead::next_window(Span wanted) {
  const bool goes_on = wanted.first > held_.last && wanted.first - held_.last <= stride_;
  const bool goes_back = wanted.last < held_.first && held_.first - wanted.last <= stride_;
  stride_ = goes_on || goes_back ? std::min(2 * stride_, kLargestWindow) : 1;
  const std::uint64_t size =
      std::max(stride_, std::min(wanted.last - wanted.first, kFirstWindow) + 1);
  if (goes_back && wanted.last - wanted.first < size)
    return {wanted.last - std::min(wanted.last, size - 1), wanted.last};
  return {wanted.first, wanted.first + size - 1};
}

}  // namespace ambit::store::postgres
