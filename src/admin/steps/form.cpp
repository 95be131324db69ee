#include <fmt/format.h>

#include <unordered_map>

#include "admin/steps/steps.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using model::quote;
using model::Text;

// Each may have to be weighed against every role and grant.
constexpr std::size_t kChangeRoles = 100;

// Reports each key that comes twice.
class Once {
 public:
  explicit Once(model::Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  template <typename Describe>
  void note(std::string key, model::Position at, Describe describe) {
    const auto [first, fresh] = seen_.try_emplace(std::move(key), at);
    if (!fresh) diagnostics_.duplicate(describe(), first->second, at);
  }
  template <typename Record>
  void note(const Record& record, model::Position at) {
    note(model::key_of(record), at, [&] { return model::describe(record); });
  }
  void note(const std::vector<Text>& keys) {
    for (const Text& key : keys) note(key.value, key.at, [&] { return quote(key.value); });
  }
  void note(const model::Membership& membership) {
    note(membership.group.value + "\t" + membership.member.value, membership.member.at, [&] {
      return fmt::format("the membership of {} in {}", quote(membership.member.value),
                         quote(membership.group.value));
    });
  }

 private:
  model::Diagnostics& diagnostics_;
  std::unordered_map<std::string, model::Position> seen_;
};

void report_repeats(const model::Change& change, model::Diagnostics& diagnostics) {
  Once types(diagnostics);
  for (const auto& put : change.put.types) types.note(put.record, put.record.name.at);
  types.note(change.remove.types);
  Once roles(diagnostics);
  for (const auto& put : change.put.roles) {
    if (!put.record.key.value.empty()) roles.note(put.record, put.record.key.at);
  }
  roles.note(change.remove.roles);
  Once entities(diagnostics);
  for (const auto& put : change.put.entities) entities.note(put.record, put.record.id.at);
  entities.note(change.remove.entities);
  Once grants(diagnostics);
  for (const auto& put : change.put.grants) grants.note(put.record, put.record.to.at);
  for (const model::GrantRecord& record : change.remove.grants) grants.note(record, record.to.at);
  Once rules(diagnostics);
  for (const auto& put : change.put.rules) rules.note(put.record, put.record.at.at);
  for (const model::RuleRecord& record : change.remove.rules) rules.note(record, record.at.at);
  Once memberships(diagnostics);
  for (const model::Membership& membership : change.put.memberships) memberships.note(membership);
  for (const model::Membership& membership : change.remove.memberships)
    memberships.note(membership);
  Once(diagnostics).note(change.remove.tokens);
}

template <typename Part>
std::size_t count_records(const Part& part) {
  return part.types.size() + part.roles.size() + part.entities.size() + part.grants.size() +
         part.rules.size() + part.memberships.size() + part.tokens.size();
}

void check_count(std::string_view what, std::size_t count, std::size_t limit) {
  if (count <= limit) return;
  throw Refusal(Refusal::Kind::kTooLarge, "change_too_large",
                fmt::format("The change names {} {}, and the limit is {}.", count, what, limit),
                {});
}

}  // namespace

void check_form(Hearing& hearing) {
  const model::Change& change = hearing.change;
  if (!hearing.caller.is_operator) {
    check_count("records", count_records(change.put) + count_records(change.remove),
                kChangeRecords);
    check_count("roles", change.put.roles.size() + change.remove.roles.size(), kChangeRoles);
  }
  refuse_repeats(hearing);
}

void refuse_repeats(Hearing& hearing) {
  report_repeats(hearing.change, hearing.diagnostics);
  hearing.refuse_if_failed();
}

}  // namespace ambit::admin
