#include "service/lineage.h"

#include "service/revision.h"

namespace ambit::service {

void Lineage::add(std::string_view revision) {
  const std::optional<std::uint64_t> number = entry_of(revision);
  const std::scoped_lock lock(mutex_);
  if (number) revisions_[*number % kRevisions] = revision;
}

bool Lineage::has(std::string_view revision) const {
  const std::optional<std::uint64_t> number = entry_of(revision);
  if (!number) return false;
  const std::scoped_lock lock(mutex_);
  const auto found = revisions_.find(*number % kRevisions);
  return found != revisions_.end() && found->second == revision;
}

}  // namespace ambit::service
