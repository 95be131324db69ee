#include "engine/explain/summary.h"

#include <algorithm>
#include <iterator>

#include "engine/explain/findings.h"
#include "engine/query/queries.h"

namespace ambit::engine {
namespace {

// A page that has a limit ends early once its findings name this many records.
constexpr std::size_t kPageRefs = 100'000;

class Summariser {
 public:
  Summariser(const State& state, const SummaryQuery& query, const SummaryTerms& terms)
      : state_(state), query_(query), terms_(terms) {}

  // The ids of the type that have any allowed action: at least the first `limit` + 1 after `after`.
  std::vector<std::string> ids(const model::Type& type, std::string_view after,
                               std::size_t limit) const {
    const TypeId acted_on = query_.subject ? type.id : state_.schema->find(query_.resource->type);
    if (acted_on == model::kNoType) return {};
    const Page page{after, limit == Page().limit ? limit : limit + 1};
    std::vector<std::string> all;
    for (model::ActionId id = 0; id < (*state_.schema)[acted_on].action_count; ++id) {
      const std::string_view action = (*state_.schema)[acted_on].action_name(id);
      const Listing listing = query_.subject ? terms_.list({.subject = *query_.subject,
                                                            .action = action,
                                                            .type = type.name,
                                                            .given = query_.given,
                                                            .page = page})
                                             : terms_.who({.type = type.name,
                                                           .action = action,
                                                           .resource = *query_.resource,
                                                           .given = query_.given,
                                                           .page = page});
      std::vector<std::string> merged;
      std::ranges::set_union(all, listing.ids, std::back_inserter(merged));
      all = std::move(merged);
    }
    return all;
  }

  Summary::Entry entry(const Ref& ref) const {
    const EntityId id = state_.find(ref);
    const Circumstances given = terms_.given_for(id);
    const Moment moment(given.time, nullptr);
    const Sight sight(state_, moment, terms_.hearer);
    const Subject subject(state_, moment, query_.subject ? *query_.subject : ref);
    const Resource resource =
        Resource::resolve(state_, query_.resource.value_or(ref), given.resource_properties).value();
    Summary::Entry entry{ref.to_string(), sight.sees(id) ? state_.entities.profile(id).name : ""};
    for (model::ActionId action = 0; action < resource.type->action_count; ++action) {
      ActionFinding finding =
          find_reasons({state_, moment, subject, action, resource, given}, sight);
      finding.near_misses.clear();
      if (finding.failed_step.value_or(Step::kRules) == Step::kRules)
        entry.actions.push_back(std::move(finding));
    }
    return entry;
  }

 private:
  const State& state_;
  const SummaryQuery& query_;
  const SummaryTerms& terms_;
};

std::size_t refs_in(const Summary::Entry& entry) {
  std::size_t count = 0;
  for (const ActionFinding& finding : entry.actions) {
    for (const GrantFinding& grant : finding.grants)
      count += grant.way.size() + grant.groups.size() + grant.held.size();
    for (const ScopeFinding& scope : finding.scopes) count += 1 + scope.losers.size();
  }
  return count;
}

// The order of entries' types. It goes by name, so that a cursor outlives a change of the model.
auto rank(std::string_view type) { return std::pair(type != "platform", type); }

}  // namespace

Summary summarise(const State& state, const SummaryQuery& query, Moment::Clock clock) {
  SummaryQuery dated = query;
  // Many lists make one summary, and all must be of one moment.
  if (!dated.given.time) dated.given.time = clock();
  const auto list_all = [&](const ListQuery& one) { return list(state, one, clock); };
  const auto list_everyone = [&](const WhoQuery& one) { return who(state, one, clock); };
  const auto as_given = [&](EntityId /*entry*/) { return dated.given; };
  return summarise(state, dated, {std::nullopt, list_all, list_everyone, as_given});
}

Summary summarise(const State& state, const SummaryQuery& query, const SummaryTerms& terms) {
  if (query.subject.has_value() == query.resource.has_value()) {
    throw std::invalid_argument("a summary is of a subject or of a resource");
  }
  const Summariser summariser(state, query, terms);
  const Page& page = query.page;
  const Ref after(page.after);
  Summary summary;
  std::size_t refs = 0;
  if (page.total) summary.total = 0;
  for (const model::Type& type : state.schema->types()) {
    if (!query.type.empty() && query.type != type.name) continue;
    if (page.total) *summary.total += summariser.ids(type, {}, Page().limit).size();
    if (summary.more || (!page.after.empty() && rank(type.name) < rank(after.type))) continue;
    for (const std::string& id :
         summariser.ids(type, type.name == after.type ? after.id : "", page.limit)) {
      summary.more =
          summary.entries.size() == page.limit || (page.limit != Page().limit && refs > kPageRefs);
      if (summary.more) break;
      refs += refs_in(summary.entries.emplace_back(summariser.entry({type.name, id})));
    }
  }
  return summary;
}

}  // namespace ambit::engine
