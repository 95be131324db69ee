#pragma once

#include <string>

#include "accounts/throttle.h"
#include "service/node.h"

namespace ambit::accounts {

// Strikes in the store, so that more nodes do not mean more guesses. They hold up no change. Each
// function may throw service::Unavailable.
class SharedThrottle final : public Throttle {
 public:
  // The node must outlive it. A name may be a password that was typed in the wrong field, so the
  // store gets only its hash under `secret`.
  SharedThrottle(service::Node& node, std::string secret)
      : node_(node), secret_(std::move(secret)) {}

  void charge(std::span<const Key> keys, Time now) override;
  void refund(const Key& key) override;
  void forgive(const Key& key) override;

 private:
  std::string row_key(const Key& key) const;

  service::Node& node_;
  std::string secret_;
};

}  // namespace ambit::accounts
