#include <algorithm>

#include "engine/decide/decide.h"
#include "engine/query/candidates.h"
#include "engine/query/queries.h"

namespace ambit::engine {

Listing actions(const State& state, const ActionsQuery& query, Moment::Clock clock) {
  const std::optional<Resource> resource =
      Resource::resolve(state, query.resource, query.given.resource_properties);
  if (!resource) return no_results(query.page);
  const Moment moment(query.given.time, clock);
  const Subject subject(state, moment, query.subject);

  const model::Type& type = *resource->type;
  std::vector<std::string> verbs = type.verbs.names();
  std::rotate(verbs.begin(), verbs.begin() + type.built_in_count,
              verbs.begin() + type.action_count);
  // After a name that the type has lost, the walk starts again rather than skip any.
  bool on_page = type.expand(query.page.after).empty();
  Listing listing = no_results(query.page);
  std::vector<std::string>& names = listing.ids;
  for (const std::string& verb : verbs) {
    if (decide_each({state, moment, subject, 0, *resource, query.given}, type.expand(verb))
            .allowed()) {
      if (on_page) names.push_back(verb);
      if (listing.total) ++*listing.total;
    }
    on_page = on_page || verb == query.page.after;
  }
  listing.more = names.size() > query.page.limit;
  if (listing.more) names.resize(query.page.limit);
  return listing;
}

}  // namespace ambit::engine
