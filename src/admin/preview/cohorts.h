// Divides people into those whom the grants and rules on the way to a resource treat alike.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "admin/preview/sides.h"

namespace ambit::admin::impact {

// A subject's number within one preview.
using Person = std::uint32_t;
using Persons = std::vector<Person>;

// A partition that is refined on the way down the tree and restored on the way back. Each step
// costs only the people whom it sets apart, however many stay behind.
class Cohorts {
 public:
  // Everyone's number is less than `bound`.
  Cohorts(const std::vector<Persons>& first, std::size_t bound);

  std::size_t size() const { return cohorts_.size(); }
  // It is empty while all of them are set apart.
  std::span<const Person> members(std::size_t cohort) const;
  bool has(Person person) const { return person < seats_.size() && seats_[person].cohort != kNone; }

  // Divides each cohort into those who are in any of the lists, and the rest.
  void split(std::span<const Persons* const> lists, Budget& budget);
  // Undoes the splits since there were `count`.
  void restore(std::size_t count);

  // Adds the present members to `marks`, and returns how many were new there. Calls with one `key`
  // must pass the same marks; they cost only those who were set apart during the last.
  std::size_t mark(std::size_t cohort, std::size_t key, Marks& marks, Budget& budget);

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  // In `order_`, its members are [begin, end), and those set apart from it are [end, limit).
  struct Cohort {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t limit = 0;
    std::uint32_t parent = kNone;
    // The cohort that the running split fills from it.
    std::uint32_t child = kNone;
    std::map<std::size_t, Persons> unmarked{};
  };
  struct Seat {
    std::uint32_t cohort = kNone;
    std::uint32_t position = 0;
  };

  void set_apart(Person person);

  std::vector<Cohort> cohorts_;
  Persons order_;
  // By person.
  std::vector<Seat> seats_;
};

}  // namespace ambit::admin::impact
