#include "service/receipts.h"

#include <fmt/format.h>

#include <map>

#include "service/log_pages.h"
#include "service/revision.h"
#include "service/tokens.h"
#include "store/horizon.h"
#include "store/log.h"

namespace ambit::service {
namespace {

using admin::Refusal;

// Keys and fingerprints may be any bytes, and a fingerprint may be long.
std::string digest(std::string_view bytes) {
  return store::to_hex(store::Sha256().add(bytes).finish());
}

// A principal that takes a deleted one's id does not take its keys.
bool is_callers_own(store::Reader& reader, const admin::Caller& caller,
                    const store::Receipt& receipt) {
  if (caller.is_operator) return true;
  const std::optional<store::Record> record = reader.record(model::RecordKind::kEntity, caller.ref);
  return record && record->born <= receipt.entry;
}

// Of one that edited nothing, only the link is needed.
store::Entry entry_for(store::Reader& reader, const store::Receipt& receipt) {
  const store::Horizon horizon = store::horizon_of(reader);
  if (receipt.entry > horizon.last.entry) return store::require_entry(reader, receipt.entry);
  if (!receipt.edited) return {horizon.change};
  throw Refusal(Refusal::Kind::kConflict, "history_pruned",
                "The change with this idempotency key was made, and its entry was pruned since.",
                {});
}

}  // namespace

void check_key(const Idempotency& idempotency) {
  if (!idempotency.key.empty() && idempotency.key.size() <= kIdempotencyKeyBytes) return;
  throw Refusal(Refusal::Kind::kInvalid, "invalid_request",
                fmt::format("An idempotency key has 1 to {} bytes.", kIdempotencyKeyBytes), {});
}

void keep_receipt(store::Writer& writer, const admin::Caller& caller,
                  const Idempotency& idempotency, const Outcome& outcome, std::uint64_t entry,
                  Time now) {
  std::vector<std::string> tokens;
  tokens.reserve(outcome.tokens.size());
  for (const TokenInfo& token : outcome.tokens) tokens.push_back(token.id);
  writer.add_receipt({caller.ref, digest(idempotency.key), digest(idempotency.fingerprint), entry,
                      !outcome.edits.empty(), now, store::join_fields(outcome.generated_roles),
                      store::join_fields(tokens)},
                     now - kIdempotencyRetention);
}

std::optional<Outcome> find_replay(store::Reader& reader, const admin::Caller& caller,
                                   const Idempotency& idempotency, Time now) {
  const std::optional<store::Receipt> receipt = reader.receipt(caller.ref, digest(idempotency.key));
  if (!receipt || receipt->time < now - kIdempotencyRetention ||
      !is_callers_own(reader, caller, *receipt))
    return std::nullopt;
  if (receipt->fingerprint != digest(idempotency.fingerprint)) {
    throw Refusal(Refusal::Kind::kConflict, "idempotency_key_reused",
                  "This idempotency key went with another request.", {});
  }
  const store::Entry entry = entry_for(reader, *receipt);
  Outcome outcome;
  outcome.revision = revision_of(entry.link);
  outcome.generated_roles = store::split_fields(receipt->roles);
  outcome.replayed = true;
  if (!receipt->edited) return outcome;
  std::map<std::string, Token> issued;
  reader.lines(entry.lines, [&](const store::Line& line) {
    if (line.kind == model::RecordKind::kToken && !line.after.empty())
      issued.emplace(line.key, read_token(line.after));
    hide_hash(outcome.edits.emplace_back(store::to_edit(line)));
    return true;
  });
  for (const std::string& id : store::split_fields(receipt->tokens))
    outcome.tokens.push_back({static_cast<const TokenInfo&>(issued.at(id)), ""});
  return outcome;
}

}  // namespace ambit::service
