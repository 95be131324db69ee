#include "accounts/housekeeper.h"

#include <utility>

#include "accounts/support/access.h"
#include "accounts/support/emergencies.h"
#include "accounts/support/tokens.h"
#include "admin/people.h"

namespace ambit::accounts {
namespace {

constexpr std::chrono::seconds kPause{1};
constexpr std::chrono::hours kSweepInterval{1};

bool is_orphan(const Pass& pass, store::Reader& reader, const engine::State& state, Time now) {
  return !pass.holder.empty() &&
         (!pass.is_held_by_staff(reader, state, now) || has_lost_grant(state, pass, now));
}

}  // namespace

Housekeeper::Housekeeper(service::Node& node, std::function<void(std::string_view)> report)
    : node_(node),
      report_(std::move(report)),
      swept_(node.now()),
      routine_(kPause, [this] { return work(); }) {}

std::chrono::milliseconds Housekeeper::work() {
  try {
    tend_passes();
    if (node_.now() >= swept_ + kSweepInterval) {
      swept_ = node_.now();
      sweep();
    }
    is_failing_ = false;
  } catch (const std::exception& error) {
    if (!std::exchange(is_failing_, true)) report_(error.what());
  }
  return kPause;
}

void Housekeeper::tend_passes() {
  const Snapshot snapshot = node_.latest()->snapshot;
  const Time now = node_.now();
  std::vector<Pass> due;
  node_.read([&](store::Reader& reader) {
    for (Pass& pass : Pass::live(reader, now)) {
      if (is_orphan(pass, reader, snapshot.state(), now) ||
          (pass.state == Pass::State::kWaiting && now >= pass.opens))
        due.push_back(std::move(pass));
    }
  });
  const admin::Caller server = admin::Caller::on_behalf_of(std::string(service::kServer));
  for (const Pass& pass : due) {
    node_.transact(server, [&](service::Transaction& transaction) {
      if (!is_orphan(pass, transaction.reader(), transaction.state(), now)) return;
      const bool is_token = pass.kind == Pass::Kind::kSupportToken;
      (is_token ? revoke_support_token : end_emergency)(transaction, server, pass.id);
    });
    if (now >= pass.opens) open_unanswered(node_, pass.id);
  }
}

// It goes by expiry alone: another server of the store may have seen a session that is idle here.
void Housekeeper::sweep() {
  node_.transact({}, [](service::Transaction& transaction) {
    transaction.remove_expired_rows();
    service::Event event{.name = "sessions_cleared", .actor = std::string(service::kServer)};
    for (const model::Type& type : transaction.state().schema->types()) {
      if (!admin::is_person(type)) continue;
      for (const service::Token* token : transaction.version().tokens->of_type(type.name)) {
        if (token->session && token->has_expired(transaction.now()))
          event.closed.push_back(token->id);
      }
    }
    if (!event.closed.empty()) transaction.record(event);
  });
}

}  // namespace ambit::accounts
