#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>

#include "ambit/time.h"
#include "engine/index/access.h"
#include "engine/index/directory.h"

namespace ambit::engine {

// Its place is its target.
struct Grant : Mention {
  static constexpr std::uint32_t kPermanent = UINT32_MAX;

  std::uint32_t access = 0;
  std::uint32_t deadline = kPermanent;
};

// The grants, by target and by grantee.
class Grants {
 public:
  struct Stake {
    Who who;
    EntityId target = kNoEntity;

    auto operator<=>(const Stake&) const = default;
  };

  const Directory<Grant>& directory() const noexcept { return directory_; }
  // The targets of the grants to `who`, each once.
  OrderedSet<Stake>::Range stakes(Who who) const {
    return {stakes_.lower_bound({who, kRoot}), stakes_.lower_bound({who, kNoEntity})};
  }
  const Access& access(const Grant& grant) const noexcept { return *accesses_[grant.access]; }
  std::optional<Time> until(const Grant& grant) const noexcept {
    if (grant.deadline == Grant::kPermanent) return std::nullopt;
    return deadlines_[grant.deadline];
  }

  void reserve(std::size_t count) { directory_.reserve(count); }
  // Returns the number by which grants name it.
  std::uint32_t add_access(const std::shared_ptr<const Access>& access) {
    return accesses_.append(access);
  }
  // `audience` is that of the target.
  void add(const Mention& mention, std::uint32_t access, std::optional<Time> until,
           Audience& audience) {
    directory_.add({mention, access, until ? deadlines_.append(*until) : Grant::kPermanent},
                   audience);
    stakes_.insert({mention.who, mention.place});
  }

 private:
  Directory<Grant> directory_;
  OrderedSet<Stake> stakes_;
  PagedArray<std::shared_ptr<const Access>> accesses_;
  PagedArray<Time> deadlines_;
};

}  // namespace ambit::engine
