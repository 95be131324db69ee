// Answers a retry as its first attempt was answered.
#pragma once

#include <optional>

#include "service/node.h"
#include "store/store.h"

namespace ambit::service {

// Each caller's share of keys for changes that edit nothing.
inline constexpr std::int64_t kIdleKeyBurst = 10'000;
inline constexpr std::chrono::seconds kIdleKeyInterval{1};

// Throws admin::Refusal if the key is empty or too long.
void check_key(const Idempotency& idempotency);

// `entry` is that of the outcome's revision.
void keep_receipt(store::Writer& writer, const admin::Caller& caller,
                  const Idempotency& idempotency, const Outcome& outcome, std::uint64_t entry,
                  Time now);

// Without its snapshots and warnings. Throws admin::Refusal if the key went with another request.
std::optional<Outcome> find_replay(store::Reader& reader, const admin::Caller& caller,
                                   const Idempotency& idempotency, Time now);

}  // namespace ambit::service
