#include "admin/preview/cohorts.h"

#include <algorithm>

namespace ambit::admin::impact {

Cohorts::Cohorts(const std::vector<Persons>& first, std::size_t bound) : seats_(bound) {
  for (const Persons& persons : first) {
    const auto begin = static_cast<std::uint32_t>(order_.size());
    std::uint32_t end = begin;
    for (const Person person : persons)
      seats_[person] = {static_cast<std::uint32_t>(size()), end++};
    order_.insert(order_.end(), persons.begin(), persons.end());
    cohorts_.push_back({begin, end, end});
  }
}

std::span<const Person> Cohorts::members(std::size_t cohort) const {
  const Cohort& own = cohorts_[cohort];
  return std::span(order_).subspan(own.begin, own.end - own.begin);
}

void Cohorts::split(std::span<const Persons* const> lists, Budget& budget) {
  const std::size_t first_new = size();
  for (const Persons* const list : lists) {
    budget.spend_moves(2 * list->size());
    for (const Person person : *list) {
      if (seats_[person].cohort < first_new) set_apart(person);
    }
  }
  for (std::size_t i = first_new; i < size(); ++i) cohorts_[cohorts_[i].parent].child = kNone;
}

void Cohorts::set_apart(Person person) {
  const Seat seat = seats_[person];
  if (cohorts_[seat.cohort].child == kNone) {
    const std::uint32_t end = cohorts_[seat.cohort].end;
    cohorts_[seat.cohort].child = static_cast<std::uint32_t>(size());
    cohorts_.push_back({end, end, end, seat.cohort});
  }
  Cohort& from = cohorts_[seat.cohort];
  const std::uint32_t last = --from.end;
  cohorts_[from.child].begin = last;
  seats_[order_[last]].position = seat.position;
  std::swap(order_[seat.position], order_[last]);
  seats_[person] = {from.child, last};
}

void Cohorts::restore(std::size_t count) {
  for (; size() > count; cohorts_.pop_back()) {
    const Cohort& last = cohorts_.back();
    for (const Person person : members(size() - 1)) seats_[person].cohort = last.parent;
    cohorts_[last.parent].end = last.limit;
  }
}

std::size_t Cohorts::mark(std::size_t cohort, std::size_t key, Marks& marks, Budget& budget) {
  Cohort& own = cohorts_[cohort];
  if (own.limit - own.begin == 1) return marks.add(order_[own.begin]) ? 1 : 0;
  Persons& unmarked =
      own.unmarked.try_emplace(key, order_.begin() + own.begin, order_.begin() + own.limit)
          .first->second;
  budget.spend_moves(unmarked.size());
  std::size_t added = 0;
  std::erase_if(unmarked, [&](Person person) {
    if (seats_[person].cohort == cohort && marks.add(person)) ++added;
    return marks.has(person);
  });
  if (unmarked.empty()) unmarked.shrink_to_fit();
  return added;
}

}  // namespace ambit::admin::impact
