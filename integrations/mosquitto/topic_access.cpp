#include "topic_access.h"

#include "admin/caller.h"
#include "admin/rights/places.h"
#include "engine/decide/addressed.h"
#include "model/clock.h"

namespace ambit::broker {

bool may_use_topic(const service::Version& version, const Identity& who, std::string_view verb,
                   std::string_view topic) {
  static const Properties kWithMfa = admin::Caller{.mfa = true}.context();
  static const Properties kWithout = admin::Caller{}.context();
  const engine::State& state = version.snapshot.state();
  const std::optional<engine::Addressed> addressed =
      engine::Addressed::by_topic(state, topic, verb);
  if (!addressed) return false;
  // A tenant is promised a log of what staff do behind its seal, and a broker cannot write one.
  if (who.is_staff && admin::seal_over(state, addressed->place()) != engine::kNoEntity)
    return false;
  const engine::Moment now(std::nullopt, system_time);
  return addressed->check(who.principal, who.mfa ? kWithMfa : kWithout, now).allowed();
}

bool may_subscribe(const service::Version& version, const Identity& who, std::string_view filter) {
  std::optional<std::string_view> rest = filter;
  if (model::take_level(rest) == "$share") {
    // A member who may not read a message would lose it for the whole group.
    if (owner_of(version, model::take_level(rest)) != version.snapshot.state().ref(who.principal))
      return false;
    filter = rest.value_or("");
  }
  return !filter.empty() && version.snapshot.state().schema->topics().could_deliver(filter);
}

}  // namespace ambit::broker
