#include "accounts/support/pass.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "accounts/failure.h"
#include "admin/people.h"
#include "admin/plan.h"
#include "admin/rights/standing.h"
#include "model/text.h"
#include "service/json_record.h"

namespace ambit::accounts {
namespace {

using model::quote;

constexpr std::array<std::string_view, 5> kStates = {"waiting", "open", "ended", "refused",
                                                     "expired"};

std::string_view row_kind(Pass::Kind kind) {
  return kind == Pass::Kind::kSupportToken ? "support_token" : "emergency";
}

// A pass that waits or is open has one too. Nobody in a suspended scope can answer, so that of a
// waiting one is provisional, and without it the pass has ended.
constexpr std::string_view kLiveRow = "live_pass";

std::uint64_t born_of(store::Reader& reader, const std::string& ref) {
  const std::optional<store::Record> record = reader.record(model::RecordKind::kEntity, ref);
  return record ? record->born : 0;
}

Pass read_pass(store::Reader& reader, Pass::Kind kind, const store::AccountRow& row) {
  const service::JsonRecord record = service::JsonRecord::stored(row.json);
  const auto* state = std::ranges::find(kStates, record.text("state"));
  Pass pass{kind,
            row.key,
            row.owner,
            record.text("created_by"),
            record.time("created").value_or(Time()),
            state == kStates.end() ? Pass::State::kEnded
                                   : static_cast<Pass::State>(state - kStates.begin()),
            record.text("holder"),
            record.time("expires").value_or(Time()),
            static_cast<std::uint64_t>(record.number("holder_born").value_or(0)),
            record.text("hash"),
            record.text("sealed"),
            record.text("reason"),
            std::chrono::hours(record.number("hours").value_or(0)),
            record.time("opens").value_or(Time::max())};
  if (pass.state == Pass::State::kWaiting && !reader.row(kLiveRow, pass.id))
    pass.state = Pass::State::kEnded;
  return pass;
}

[[noreturn]] void forbid(const engine::State& state, engine::EntityId place, std::string attempt,
                         bool with_platform) {
  admin::Refusal::Details details{.attempt = std::move(attempt),
                                  .scopes = admin::audit_scopes(state, place)};
  if (with_platform || details.scopes.empty()) details.scopes.emplace_back(model::kRootRef);
  throw admin::Refusal::forbidden(std::move(details));
}

}  // namespace

std::optional<Pass> Pass::find(store::Reader& reader, Kind kind, std::string_view id) {
  const std::optional<store::AccountRow> row = reader.row(row_kind(kind), id);
  return row ? std::optional(read_pass(reader, kind, *row)) : std::nullopt;
}

std::vector<Pass> Pass::all(store::Reader& reader, Kind kind,
                            const std::optional<std::string>& scope) {
  const auto rows = scope ? reader.rows_of(row_kind(kind), *scope) : reader.rows(row_kind(kind));
  std::vector<Pass> passes;
  passes.reserve(rows.size());
  for (const store::AccountRow& row : rows) passes.push_back(read_pass(reader, kind, row));
  std::ranges::stable_sort(passes, std::greater(), &Pass::created);
  return passes;
}

std::vector<Pass> Pass::live(store::Reader& reader, Time now) {
  std::vector<Pass> passes;
  for (const store::AccountRow& row : reader.rows(kLiveRow)) {
    for (const Kind kind : {Kind::kSupportToken, Kind::kEmergency}) {
      std::optional<Pass> pass = row.expires > now ? find(reader, kind, row.key) : std::nullopt;
      if (pass && pass->state_at(now) <= State::kOpen) passes.push_back(std::move(*pass));
    }
  }
  return passes;
}

void Pass::save(service::Transaction& transaction) const {
  const bool waits = state == State::kWaiting;
  model::JsonObject object = json(Time::min());
  object.add("holder_born", holder_born).add("hash", hash).add("sealed", waits ? sealed : "");
  transaction.put({std::string(row_kind(kind)), id, scope, object.text(), expires + kPassMemory});
  if (state > State::kOpen) return transaction.remove(kLiveRow, id);
  transaction.put({std::string(kLiveRow), id, scope, "{}", waits ? expires + kPassMemory : expires,
                   /*provisional=*/waits});
}

void Pass::give_to(store::Reader& reader, const std::string& ref) {
  holder = ref;
  holder_born = born_of(reader, ref);
}

std::string Pass::present_holder(store::Reader& reader) const {
  return !holder.empty() && born_of(reader, holder) == holder_born ? holder : "";
}

bool Pass::is_held_by_staff(store::Reader& reader, const engine::State& facts, Time now) const {
  const admin::Caller caller{.ref = present_holder(reader), .mfa = true};
  return admin::Standing(facts, caller, now).may("administer", engine::kRoot);
}

Pass::State Pass::state_at(Time now) const {
  const bool runs =
      state == State::kOpen || (state == State::kWaiting && kind == Kind::kSupportToken);
  return runs && now >= expires ? State::kExpired : state;
}

std::string_view Pass::state_name(Time now) const {
  return kStates.at(static_cast<std::size_t>(state_at(now)));
}

model::JsonObject Pass::json(Time now) const {
  model::JsonObject object;
  object.add("id", id).add("scope", scope).add("created_by", created_by);
  object.add("created", format_time(created));
  object.add("state", state_name(now));
  if (!holder.empty()) object.add("holder", holder);
  object.add("expires", format_time(expires));
  if (kind == Kind::kEmergency)
    object.add("reason", reason).add("hours", hours.count()).add("opens", format_time(opens));
  return object;
}

engine::EntityId require_inviter(const service::Transaction& transaction,
                                 const admin::Caller& caller, const std::string& scope,
                                 std::string_view deed) {
  const engine::State& state = transaction.state();
  const engine::EntityId id = state.find(scope);
  if (id != engine::kNoEntity &&
      admin::Standing(state, caller, transaction.now()).may("invite_support", id))
    return id;
  forbid(state, id, fmt::format("{}: that takes `invite_support` on {}", deed, quote(scope)),
         false);
}

void require_administrator(const service::Transaction& transaction, const admin::Caller& caller,
                           const std::string& scope, std::string_view deed) {
  const engine::State& state = transaction.state();
  if (admin::Standing(state, caller, transaction.now()).may("administer", engine::kRoot)) return;
  forbid(state, state.find(scope), fmt::format("{}: that takes `administer`", deed), true);
}

void require_room(service::Transaction& transaction, Pass::Kind kind, const std::string& scope,
                  std::chrono::hours hours) {
  const engine::State& state = transaction.state();
  if (hours < std::chrono::hours(1) || hours > kLongestAccess)
    throw invalid("invalid_field",
                  fmt::format("`hours` must be from 1 to {}.", kLongestAccess.count()));
  const model::TypeId type = state.schema->find(Ref(scope).type);
  if (type == model::kNoType || (*state.schema)[type].support_role.empty())
    throw invalid("invalid_field", quote(scope) + " is not of a type that has a `support_role`.");
  const engine::EntityId id = state.find(scope);
  if (id == engine::kNoEntity) throw admin::Refusal::forbidden({});
  if (state.entities[id].is(engine::Entity::kSuspended))
    throw conflict("suspended", quote(scope) + " is suspended, so its administrators have no say.");
  const auto recent = std::ranges::count_if(
      Pass::all(transaction.reader(), kind, scope),
      [&](const Pass& pass) { return pass.created > transaction.now() - std::chrono::days(1); });
  if (std::cmp_less(recent, kPassesPerDay)) return;
  throw conflict("too_many_tokens", fmt::format("{} has had {} of these in a day, the limit.",
                                                quote(scope), kPassesPerDay));
}

std::vector<std::string> inviters_of(const service::Transaction& transaction,
                                     const std::string& scope) {
  return admin::who_may(transaction.version().snapshot, "invite_support", scope, transaction.now());
}

}  // namespace ambit::accounts
