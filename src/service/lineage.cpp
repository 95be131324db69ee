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
  const std::scoped_lock lock(mutex_);
  return number && revisions_[*number % kRevisions] == revision;
}

}  // namespace ambit::service
