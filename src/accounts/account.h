#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "accounts/throttle.h"
#include "service/transaction.h"

namespace ambit::accounts {

// A person's means of signing in. Everyone has one, which starts empty.
struct Account {
  static Account of(store::Reader& reader, const std::string& principal);
  void save(service::Transaction& transaction) const;

  bool has_factor() const { return !seed.empty(); }
  // Where its seeds are sealed for.
  std::string seed_place() const { return "totp " + principal; }
  bool knows(const std::string& network) const;
  void learn(const std::string& network);

  std::string principal{};
  // Its hash.
  std::string password{};
  bool must_change = false;
  // It is long enough only beside a second factor.
  bool is_short = false;

  // Sealed: the confirmed one, and one that is being enrolled.
  std::string seed{};
  std::string offered_seed{};
  // That of the last code that was accepted.
  std::int64_t step = 0;
  // The hashes of the unused ones.
  std::vector<std::string> recovery_codes{};
  Strikes wrong_codes{};

  // Those from which its owner last signed in, newest first.
  std::vector<std::string> networks{};
};

// A person at a provider is its issuer and their subject there, and never an email.
struct Identity {
  std::string issuer;
  std::string subject;
};

// Empty if it is nobody's.
std::string owner_of(store::Reader& reader, const Identity& identity);
std::vector<Identity> identities_of(store::Reader& reader, const std::string& principal);
// Throws admin::Refusal if it is another's.
void add_identity(service::Transaction& transaction, const std::string& principal,
                  const Identity& identity);
void drop_identities(service::Transaction& transaction, const std::string& principal);

// Whether they have a password or an identity.
bool can_sign_in(store::Reader& reader, const std::string& principal);

}  // namespace ambit::accounts
