#include "engine/index/grants.h"

namespace ambit::engine {

std::uint32_t Grants::intern(const model::Schema& schema, const model::Roles& roles,
                             Switches switches) {
  const auto found = names_.lower_bound({switches, 0});
  if (found != names_.end() && found->first == switches) return found->second;
  const std::uint32_t number = access_numbers_.take();
  compile(schema, roles, std::move(switches), number);
  return number;
}

void Grants::compile(const model::Schema& schema, const model::Roles& roles, Switches switches,
                     std::uint32_t number) {
  accesses_.set(number, std::make_shared<const Access>(schema, roles, switches.role, switches.with,
                                                       switches.without));
  names_.insert({std::move(switches), number});
}

void Grants::recompile(const model::Schema& schema, const model::Roles& roles,
                       std::span<const model::RoleId> renumbered) {
  for (auto [switches, number] : std::exchange(names_, {})) {
    bool whole = true;
    const auto renumber = [&](model::RoleId& role) {
      role = renumbered[role];
      whole = whole && role != model::kNoRole;
    };
    renumber(switches.role);
    std::ranges::for_each(switches.with, renumber);
    std::ranges::for_each(switches.without, renumber);
    if (whole) {
      compile(schema, roles, std::move(switches), number);
    } else {
      accesses_.edit(number) = nullptr;
      access_numbers_.give_back(number);
    }
  }
}

void Grants::add(const Mention& mention, std::uint32_t access, std::optional<Time> until,
                 Audience& audience) {
  Grant grant{mention, access};
  if (until) {
    grant.deadline = deadline_numbers_.take();
    deadlines_.set(grant.deadline, *until);
  }
  directory_.add(grant, audience);
  stakes_.insert({mention.who, mention.place});
}

void Grants::remove(const Grant& grant, Audience& audience) {
  if (grant.deadline != Grant::kPermanent) deadline_numbers_.give_back(grant.deadline);
  if (directory_.remove(grant, audience)) stakes_.erase({grant.who, grant.place});
}

}  // namespace ambit::engine
