#include "admin/reads/inquiry.h"

namespace ambit::admin {

std::vector<std::optional<Decision>> Inquiry::check_batch(std::span<const Request> requests) const {
  std::vector<std::optional<Decision>> decisions;
  decisions.reserve(requests.size());
  for (const Request& request : requests) decisions.push_back(check(request));
  return decisions;
}

std::vector<std::optional<Decision>> OpenInquiry::check_batch(
    std::span<const Request> requests) const {
  std::vector<Decision> decisions = snapshot_.check_batch(requests);
  return {std::make_move_iterator(decisions.begin()), std::make_move_iterator(decisions.end())};
}

}  // namespace ambit::admin
