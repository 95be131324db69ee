#include "admin/preview/tally.h"

#include <algorithm>

namespace ambit::admin::impact {

void Tally::add(const std::vector<Lot>& lots, const Standing& standing, Cohorts& cohorts,
                const Operations& operations) {
  // The landmarks by which the cohorts are split, each with the number of cohorts before it.
  std::vector<std::pair<Standing::Landmark, std::size_t>> passed;
  for (const Lot& lot : lots) {
    if (setting_.budget.spent()) return;
    const auto seen = [&](Twin resource) { return setting_.view.sees(resource); };
    if (std::ranges::none_of(std::span(lot.samples).first(lot.count > 0 ? 1 : 0), seen) &&
        std::ranges::none_of(lot.naming, seen, &Lot::Naming::resource)) {
      continue;
    }
    std::size_t shared = 0;
    while (shared < std::min(passed.size(), lot.landmarks.size()) &&
           passed[shared].first == lot.landmarks[shared]) {
      ++shared;
    }
    if (shared < passed.size()) cohorts.restore(passed[shared].second);
    passed.resize(shared);
    for (const Standing::Landmark landmark : std::span(lot.landmarks).subspan(shared)) {
      passed.emplace_back(landmark, cohorts.size());
      standing.split(landmark, cohorts);
    }
    add_lot(lot, cohorts, operations);
  }
}

void Tally::add_lot(const Lot& lot, Cohorts& cohorts, const Operations& operations) {
  Budget& budget = setting_.budget;
  // What holds for a cohort on one resource of the lot holds on all that do not name its members.
  std::vector<std::optional<Findings>> known(cohorts.size());
  const std::size_t unnamed = known.size();
  const auto add_batch = [&](const Batch& batch) {
    ++batches_;
    known.resize(cohorts.size());
    budget.spend_moves(known.size());
    for (std::size_t cohort = 0; cohort < known.size() && !budget.spent(); ++cohort) {
      const std::span<const Person> members = cohorts.members(cohort);
      if (members.empty()) continue;
      if (!known[cohort]) {
        known[cohort] = find(setting_.people[members.front()], batch.samples.front(), operations);
      }
      count(*known[cohort], cohorts, cohort, batch);
    }
    known.resize(unnamed);
  };
  if (lot.count > 0 && setting_.view.sees(lot.samples.front())) add_batch({lot.count, lot.samples});
  for (const Lot::Naming& naming : lot.naming) {
    if (budget.spent()) return;
    if (!setting_.view.sees(naming.resource)) continue;
    for (const Person person : naming.named) {
      const Persons alone = {person};
      cohorts.split(std::array{&alone}, budget);
    }
    add_batch({1, {&naming.resource, 1}});
    cohorts.restore(unnamed);
  }
}

Tally::Findings Tally::find(Twin subject, Twin resource, const Operations& operations) {
  const Sides& sides = setting_.sides;
  Findings findings;
  for (const Facet& facet : sides.types()[sides.type_of(resource)].facets) {
    const Actions asked = sides.asked(facet, operations);
    if (asked.none()) continue;
    const Verdict verdict =
        judge(sides, subject, resource, facet, asked, setting_.context, setting_.budget);
    for (std::size_t effect = 0; effect < verdict.size(); ++effect) {
      if (verdict[effect].none()) continue;
      const auto entry =
          entry_for(static_cast<Preview::Effect>(effect), subject, facet, verdict[effect]);
      if (entry) findings.emplace_back(*entry, facet.stance);
    }
  }
  return findings;
}

std::optional<std::size_t> Tally::entry_for(Preview::Effect effect, Twin subject,
                                            const Facet& facet, const Actions& actions) {
  const SharedType& type = setting_.sides.types()[facet.type];
  const std::string_view subject_type =
      subject == kStranger ? "" : setting_.sides.ref(subject).type;
  const bool stored = facet.stance == Stance::kStored;
  std::vector<std::size_t> listed;
  for (std::size_t i = 0; i < type.actions.size(); ++i) {
    if (actions[i]) listed.push_back(i);
  }
  setting_.budget.spend(1);
  const auto [number, fresh] =
      numbers_.try_emplace({effect, subject_type, facet.type, stored, listed}, entries_.size());
  if (!fresh) return number->second;
  if (entries_.size() == Preview::kGroups) {
    numbers_.erase(number);
    setting_.budget.leave_out();
    return std::nullopt;
  }
  Preview::Group group{effect, std::string(subject_type), std::string(type.name), stored};
  group.actions.reserve(listed.size());
  for (const std::size_t i : listed) group.actions.emplace_back(type.actions[i].name);
  std::ranges::sort(group.actions);
  entries_.push_back({std::move(group)});
  return number->second;
}

void Tally::count(const Findings& findings, Cohorts& cohorts, std::size_t cohort,
                  const Batch& batch) {
  const std::span<const Person> members = cohorts.members(cohort);
  setting_.budget.spend_moves(2 * findings.size());
  for (const auto& [number, stance] : findings) {
    Entry& entry = entries_[number];
    Preview::Group& group = entry.group;
    group.pairs += members.size() * batch.count;
    group.subjects += cohorts.mark(cohort, number, entry.subjects, setting_.budget);
    if (std::exchange(entry.last_batch[static_cast<std::size_t>(stance)], batches_) != batches_) {
      group.resources += batch.count;
    }
    const std::size_t pairs = std::max(members.size(), batch.samples.size());
    for (std::size_t i = 0; i < pairs && group.examples.size() < Preview::kExamples; ++i) {
      const Twin subject = setting_.people[members[i % members.size()]];
      group.examples.push_back(
          {subject == kStranger ? "" : setting_.sides.ref(subject).to_string(),
           setting_.sides.ref(batch.samples[i % batch.samples.size()]).to_string(),
           stance == Stance::kIn});
    }
  }
}

std::vector<Preview::Group> Tally::take() && {
  std::vector<Preview::Group> groups;
  groups.reserve(entries_.size());
  for (Entry& entry : entries_) {
    std::ranges::sort(entry.group.examples, {}, [](const Preview::Example& example) {
      return std::tie(example.subject, example.resource, example.in_group);
    });
    groups.push_back(std::move(entry.group));
  }
  std::ranges::sort(groups, [](const Preview::Group& a, const Preview::Group& b) {
    return std::tie(a.effect, b.stored, b.pairs, a.subject_type, a.resource_type, a.actions) <
           std::tie(b.effect, a.stored, a.pairs, b.subject_type, b.resource_type, b.actions);
  });
  return groups;
}

}  // namespace ambit::admin::impact
