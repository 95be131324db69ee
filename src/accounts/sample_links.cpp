#include "accounts/sample_links.h"

#include "admin/people.h"
#include "engine/change/ties.h"
#include "service/secrets.h"

namespace ambit::accounts {

std::vector<SampleLinks::Link> SampleLinks::issue(const Snapshot& sample, const Snapshot& stored) {
  const engine::State& original = sample.state();
  const engine::State& state = stored.state();
  const std::scoped_lock lock(mutex_);
  std::vector<Link> links;
  for (const engine::EntityId persona : engine::subtree_of(original, engine::kRoot)) {
    const engine::EntityId id = state.find(original.ref(persona));
    if (!admin::is_person(original, persona) || !admin::is_person(state, id) ||
        state.entities[id].is(engine::Entity::kSuspended) ||
        state.ref(state.entities[id].parent) != original.ref(original.entities[persona].parent))
      continue;
    // Someone with the same id and another email is not the sample's.
    const std::string* email = admin::email_of(state, id);
    const std::string* expected = admin::email_of(original, persona);
    if (expected && (!email || *email != *expected)) continue;
    const std::string ref = state.ref(id).to_string();
    const std::string& name = state.entities.profile(id).name;
    links.push_back({ref, name.empty() ? ref : name, service::random_secret()});
    principals_by_hash_.emplace(service::hex_hash_of(links.back().token), ref);
  }
  return links;
}

std::optional<std::string> SampleLinks::take(std::string_view token) {
  const std::scoped_lock lock(mutex_);
  const auto link = principals_by_hash_.extract(service::hex_hash_of(token));
  return link ? std::optional(link.mapped()) : std::nullopt;
}

}  // namespace ambit::accounts
