#include "service/write_path.h"

#include <algorithm>

#include "service/judgement.h"
#include "service/log_pages.h"
#include "service/suspensions.h"
#include "store/log.h"

namespace ambit::service {

using admin::Refusal;

namespace {

constexpr const char* kUnknownOutcome = "; the outcome of the change is unknown";

// They were let in on this node's state, which another node may have left behind.
void require_credential(const Version& version, const admin::Caller& caller) {
  if (caller.credential.empty()) return;
  if (!version.tokens->find(caller.credential) ||
      is_suspended(version.snapshot.state(), caller.ref))
    throw Revoked();
}

}  // namespace

WritePath::WritePath(store::Store& store, Replica& replica, std::function<Time()> clock,
                     store::Progress progress)
    : store_(store), replica_(replica), clock_(std::move(clock)), progress_(std::move(progress)) {}

Outcome WritePath::change(model::Change change, const admin::Caller& caller,
                          const std::optional<Idempotency>& idempotency) {
  if (idempotency) check_key(*idempotency);
  Outcome outcome;
  if (change.dry_run) {
    if (progress_) progress_("Validating", 0, 0);
    const Standing present = replica_.catch_up();
    require_credential(*present.version, caller);
    outcome = judge(*present.version, *store_.read(), std::move(change), caller, clock_()).outcome;
    outcome.tokens.clear();
  } else {
    transact(caller, [&](Transaction& transaction) {
      outcome = write(transaction, std::move(change), caller, idempotency);
    });
  }
  if (!outcome.replayed) std::ranges::for_each(outcome.edits, hide_hash);
  return outcome;
}

void WritePath::transact(const admin::Caller& caller,
                         const std::function<void(Transaction&)>& work) try {
  Transaction transaction = begin();
  require_credential(transaction.version(), caller);
  const store::Head base = transaction.standing_.head;
  work(transaction);
  // Even one that writes nothing, such as a replay, vouches for the state that it found. That may
  // be of a commit which no standby has yet, and this one waits for them.
  commit(transaction, base);
} catch (const Refusal& refusal) {
  log_refusal(refusal, caller);
  throw;
}

// A node that must load everything does so without the lock, which all the others need.
Transaction WritePath::begin() {
  while (true) {
    std::unique_ptr<store::Writer> writer = store_.write();
    if (std::optional<Standing> present = replica_.catch_up_quickly(*writer))
      return {std::move(writer), std::move(*present), clock_(), progress_};
    writer.reset();
    replica_.catch_up();
  }
}

Outcome WritePath::write(Transaction& transaction, model::Change change,
                         const admin::Caller& caller,
                         const std::optional<Idempotency>& idempotency) {
  if (!idempotency) return transaction.change(std::move(change), caller);
  const Time now = transaction.now();
  if (auto replay = find_replay(transaction.reader(), caller, *idempotency, now)) {
    replay->before = replay->after = transaction.version().snapshot;
    return std::move(*replay);
  }
  Outcome outcome = transaction.change(std::move(change), caller);
  // Even of one that edits nothing: a late retry would otherwise undo what others do meanwhile.
  if (!outcome.edits.empty() || may_keep_idle_key(caller, now)) {
    keep_receipt(transaction.writer(), caller, *idempotency, outcome,
                 transaction.standing_.head.change.entry, now);
  }
  return outcome;
}

// If the log cannot take it, the store's failure is what the caller hears.
void WritePath::log_refusal(const Refusal& refusal, const admin::Caller& caller) {
  std::unique_lock lock(shares_mutex_);
  const std::optional<RefusalLog::Draft> draft = refusals_.admit(refusal, caller, clock_());
  lock.unlock();
  if (!draft) return;
  Transaction transaction = begin();
  const store::Head base = transaction.standing_.head;
  transaction.standing_.head =
      store::append_note(transaction.writer(), base, draft->entry, draft->scopes);
  commit(transaction, base);
}

bool WritePath::may_keep_idle_key(const admin::Caller& caller, Time now) {
  const std::scoped_lock lock(shares_mutex_);
  return idle_keys_.take(caller.ref, now).has_value();
}

void WritePath::commit(Transaction& transaction, const store::Head& base) {
  const store::Link last = transaction.standing_.head.last;
  std::string failure;
  bool may_be_made = false;
  try {
    return replica_.commit(*transaction.writer_, base, transaction.standing_);
  } catch (const store::Unanswered& error) {
    failure = error.what();
    may_be_made = last == base.last;
  } catch (const store::Error& error) {
    failure = error.what();
  }
  transaction.writer_.reset();
  try {
    store_.settle();
    replica_.catch_up();
    // Without an entry of its own, the log cannot tell whether it was made.
    if (last != base.last && store::contains(*store_.read(), last)) return;
  } catch (const store::Error&) {
    unsettled_ = true;
    throw store::Error(failure + kUnknownOutcome);
  }
  throw store::Error(failure + (may_be_made ? kUnknownOutcome : "; nothing was changed"));
}

void WritePath::settle() {
  if (!unsettled_.exchange(false)) return;
  try {
    store_.settle();
  } catch (const store::Error&) {
    unsettled_ = true;
  }
}

}  // namespace ambit::service
