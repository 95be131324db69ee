// Bearer tokens. One reads `ambit_ID_SECRET`: the id finds it, and only the secret's hash is kept.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "engine/containers/ordered_set.h"
#include "service/token_info.h"
#include "store/sha256.h"

namespace ambit::service {

struct Token : TokenInfo {
  store::Hash hash{};
};

struct NewToken {
  Token token;
  // What its holder sends.
  std::string text;
};

class Tokens;

// With an id that none of `others` has.
NewToken make_token(TokenInfo info, const Tokens& others);

// The record that the store keeps.
std::string to_json(const Token& token);
// Throws store::Error if it is not one.
Token read_token(std::string_view json);
// Whether the record is that of a session. It is quicker than reading it.
bool is_session(std::string_view json) noexcept;
// The record as readers of the log get it. Empty stays empty.
std::string without_hash(std::string_view json);

// A copy shares nearly all of its memory with the original. What it returns lasts as long as it.
class Tokens {
 public:
  // Each is null if there is none.
  const Token* find(std::string_view id) const;
  const Token* find_by_text(std::string_view text) const;

  // By principal, and then oldest first.
  std::vector<const Token*> all() const;
  std::vector<const Token*> of_principal(std::string_view ref) const;
  std::vector<const Token*> of_type(std::string_view type) const;

  // Replaces the one with its id.
  void put(Token token);
  void remove(std::string_view id);

 private:
  struct ById {
    bool operator<(const ById& other) const noexcept { return id < other.id; }
    bool operator==(const ById& other) const noexcept { return id == other.id; }

    std::uint64_t id = 0;
    std::shared_ptr<const Token> token{};
  };
  struct ByPrincipal {
    auto key() const noexcept { return std::tie(token->principal, token->created, token->id); }
    bool operator<(const ByPrincipal& other) const noexcept { return key() < other.key(); }
    bool operator==(const ByPrincipal& other) const noexcept { return key() == other.key(); }

    std::shared_ptr<const Token> token{};
  };

  const ById* locate(std::string_view id) const;
  template <typename Predicate>
  std::vector<const Token*> from(std::string_view principal, Predicate belongs) const;

  engine::OrderedSet<ById> by_id_;
  engine::OrderedSet<ByPrincipal> by_principal_;
};

}  // namespace ambit::service
