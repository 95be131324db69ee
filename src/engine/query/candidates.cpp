#include "engine/query/candidates.h"

#include <algorithm>
#include <string>

namespace ambit::engine {

bool has_text(const State& state, EntityId id, const model::TextSearch& search) {
  return search.is_empty() || search.is_in(state.entities.id_text(id)) ||
         search.is_in(state.entities.profile(id).name);
}

void Candidates::add(EntityId id, Prospect prospect) {
  if (prospect == Prospect::kDenied || state_.entities[id].type != type_) return;
  const std::string_view text = state_.entities.id_text(id);
  if (text > after_) runs_.push_back({text, id, prospect});
}

void Candidates::add_shelf(EntityId owner, Rosters::Shelf shelf, Prospect prospect) {
  if (prospect == Prospect::kDenied) return;
  Run run{
      {}, kNoEntity, prospect, state_.rosters.range(state_.entities, owner, shelf, type_, after_)};
  if (advance(run)) runs_.push_back(run);
}

bool Candidates::advance(Run& run) const {
  if (run.rest.empty()) return false;
  run.head = run.rest.front().entity;
  run.head_text = state_.entities.id_text(run.head);
  run.rest.advance(1);
  return true;
}

// Calls `emit` with each result's id, until it returns false.
template <typename Emit>
void Candidates::merge(std::string_view matching, FunctionRef<bool(EntityId)> allows, Emit emit) {
  const model::TextSearch search(matching);
  // Of runs with the same head, the surest comes first.
  const auto later = [](const Run& a, const Run& b) {
    return a.head == b.head ? a.prospect < b.prospect : a.head_text > b.head_text;
  };
  std::ranges::make_heap(runs_, later);
  EntityId previous = kNoEntity;
  while (!runs_.empty()) {
    std::ranges::pop_heap(runs_, later);
    Run run = runs_.back();
    runs_.pop_back();
    bool has_head = true;
    for (; has_head && (runs_.empty() || !later(run, runs_.front())); has_head = advance(run)) {
      if (std::exchange(previous, run.head) == run.head || !has_text(state_, run.head, search))
        continue;
      if ((run.prospect == Prospect::kAllowed || allows(run.head)) && !emit(run.head_text)) return;
    }
    if (!has_head) continue;
    runs_.push_back(run);
    std::ranges::push_heap(runs_, later);
  }
}

void Candidates::take(std::string_view matching, std::size_t limit,
                      FunctionRef<bool(EntityId)> allows, Listing& listing) {
  std::size_t longest_sure = 0;
  for (const Run& run : runs_) {
    if (run.prospect != Prospect::kAllowed || !matching.empty()) continue;
    longest_sure = std::max(longest_sure, 1 + run.rest.begin().count_to(run.rest.end()));
  }
  listing.ids.reserve(std::min(limit, longest_sure));
  merge(matching, allows, [&](std::string_view id) {
    listing.more = listing.ids.size() == limit;
    if (!listing.more) listing.ids.emplace_back(id);
    return !listing.more;
  });
}

std::size_t Candidates::count(std::string_view matching, FunctionRef<bool(EntityId)> allows) {
  if (runs_.size() == 1 && runs_[0].prospect == Prospect::kAllowed && matching.empty()) {
    return 1 + runs_[0].rest.begin().count_to(runs_[0].rest.end());
  }
  std::size_t results = 0;
  merge(matching, allows, [&](std::string_view) {
    ++results;
    return true;
  });
  return results;
}

Listing page_through(const State& state, TypeId type, const Page& page, std::string_view matching,
                     FunctionRef<void(Candidates&)> gather, FunctionRef<bool(EntityId)> allows) {
  Listing listing;
  Candidates from_here(state, type, page.after);
  gather(from_here);
  from_here.take(matching, page.limit, allows, listing);
  if (!page.total) return listing;
  if (page.after.empty() && !listing.more) {
    listing.total = listing.ids.size();
  } else {
    Candidates all(state, type, {});
    gather(all);
    listing.total = all.count(matching, allows);
  }
  return listing;
}

Listing no_results(const Page& page) {
  Listing listing;
  if (page.total) listing.total = 0;
  return listing;
}

}  // namespace ambit::engine
