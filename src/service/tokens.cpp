#include "service/tokens.h"

#include <fmt/format.h>
#include <sodium.h>

#include <charconv>

#include "service/json_record.h"
#include "service/secrets.h"
#include "store/store.h"

namespace ambit::service {
namespace {

constexpr std::string_view kPrefix = "ambit_";

std::optional<std::uint64_t> number_of(std::string_view id) {
  std::uint64_t number = 0;
  const char* end = std::to_address(id.end());
  if (id.size() != kIdDigits ||
      std::from_chars(std::to_address(id.begin()), end, number, 16).ptr != end)
    return std::nullopt;
  return number;
}

Step step_named(std::string_view name) {
  for (const Step step : {Step::kDone, Step::kCode, Step::kNewPassword, Step::kEnrolment}) {
    if (step_name(step) == name) return step;
  }
  throw store::Error("the store is damaged: a session cannot be read");
}

}  // namespace

NewToken make_token(TokenInfo info, const Tokens& others) {
  do {
    info.id = random_id();
  } while (others.find(info.id));
  const std::string secret = random_secret();
  std::string text = fmt::format("{}{}_{}", kPrefix, info.id, secret);
  return {{std::move(info), hash_of(secret)}, std::move(text)};
}

std::string to_json(const Token& token) {
  return token.json().add("hash", store::to_hex(token.hash)).text();
}

Token read_token(std::string_view json) {
  const JsonRecord record = JsonRecord::stored(json);
  const std::optional<Time> created = record.time("created");
  const std::optional<store::Hash> hash = store::parse_hash(record.text("hash"));
  if (!created || !hash || !number_of(record.text("id")))
    throw store::Error("the store is damaged: a token cannot be read");
  Token token{{record.text("id"), record.text("principal"), *created, record.flag("mfa"),
               record.text("name"), record.time("expires")},
              *hash};
  if (record.flag("session")) {
    token.session = {step_named(record.text("next")), record.text("provider"),
                     record.text("address"), record.text("agent")};
  }
  return token;
}

// Inside a name, each quotation mark would have a backslash before it.
bool is_session(std::string_view json) noexcept {
  return json.find(R"(,"session":true)") != std::string_view::npos;
}

std::string without_hash(std::string_view json) {
  return json.empty() ? std::string() : read_token(json).json().text();
}

const Tokens::ById* Tokens::locate(std::string_view id) const {
  const std::optional<std::uint64_t> number = number_of(id);
  if (!number) return nullptr;
  const auto found = by_id_.seek([&](const ById& other) { return other.id < *number; });
  return found != by_id_.end() && found->token->id == id ? &*found : nullptr;
}

const Token* Tokens::find(std::string_view id) const {
  const ById* found = locate(id);
  return found ? found->token.get() : nullptr;
}

const Token* Tokens::find_by_text(std::string_view text) const {
  constexpr std::size_t kSecretAt = kPrefix.size() + kIdDigits + 1;
  if (text.size() != kSecretAt + kSecretLetters || !text.starts_with(kPrefix) ||
      text[kSecretAt - 1] != '_')
    return nullptr;
  const store::Hash hash = hash_of(text.substr(kSecretAt));
  const Token* token = find(text.substr(kPrefix.size(), kIdDigits));
  return token && sodium_memcmp(hash.data(), token->hash.data(), hash.size()) == 0 ? token
                                                                                   : nullptr;
}

template <typename Predicate>
std::vector<const Token*> Tokens::from(std::string_view principal, Predicate belongs) const {
  std::vector<const Token*> tokens;
  auto next = by_principal_.seek(
      [&](const ByPrincipal& other) { return other.token->principal < principal; });
  for (; next != by_principal_.end() && belongs(next->token->principal); ++next)
    tokens.push_back(next->token.get());
  return tokens;
}

std::vector<const Token*> Tokens::all() const {
  return from("", [](std::string_view) { return true; });
}

std::vector<const Token*> Tokens::of_principal(std::string_view ref) const {
  return from(ref, [&](std::string_view principal) { return principal == ref; });
}

std::vector<const Token*> Tokens::of_type(std::string_view type) const {
  const std::string prefix = std::string(type) + ":";
  return from(prefix, [&](std::string_view principal) { return principal.starts_with(prefix); });
}

void Tokens::put(Token token) {
  remove(token.id);
  const std::uint64_t number = number_of(token.id).value();
  const auto shared = std::make_shared<const Token>(std::move(token));
  by_id_.insert({number, shared});
  by_principal_.insert({shared});
}

void Tokens::remove(std::string_view id) {
  const ById* found = locate(id);
  if (!found) return;
  const ById doomed = *found;
  by_id_.erase(doomed);
  by_principal_.erase({doomed.token});
}

}  // namespace ambit::service
