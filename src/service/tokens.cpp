#include "service/tokens.h"

#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rand.h>

#include <array>
#include <charconv>

#include "documents/argument.h"
#include "model/json_writer.h"
#include "store/store.h"

namespace ambit::service {
namespace {

constexpr std::string_view kPrefix = "ambit_";
constexpr std::size_t kIdDigits = 16;
constexpr std::size_t kSecretBytes = 32;
// In base64url, which is short enough for one block of SHA-256.
constexpr std::size_t kSecretLetters = 43;

template <std::size_t Size>
std::array<unsigned char, Size> random_bytes() {
  std::array<unsigned char, Size> bytes{};
  if (RAND_bytes(bytes.data(), Size) != 1) throw Unavailable("the system gives no random bytes");
  return bytes;
}

std::string random_secret() {
  std::array<unsigned char, kSecretLetters + 2> letters{};
  EVP_EncodeBlock(letters.data(), random_bytes<kSecretBytes>().data(), kSecretBytes);
  std::string secret(letters.begin(), letters.begin() + kSecretLetters);
  std::ranges::replace(secret, '+', '-');
  std::ranges::replace(secret, '/', '_');
  return secret;
}

store::Hash hash_of(std::string_view secret) {
  thread_local store::Sha256 sha;
  return sha.add(secret).finish();
}

std::optional<std::uint64_t> number_of(std::string_view id) {
  std::uint64_t number = 0;
  const char* end = std::to_address(id.end());
  if (id.size() != kIdDigits ||
      std::from_chars(std::to_address(id.begin()), end, number, 16).ptr != end)
    return std::nullopt;
  return number;
}

model::JsonObject public_fields(const TokenInfo& token) {
  model::JsonObject object;
  object.add("id", token.id).add("principal", token.principal);
  object.add("created", format_time(token.created)).add("mfa", token.mfa);
  return object;
}

}  // namespace

NewToken make_token(std::string principal, Time now, bool mfa) {
  const std::string id = store::to_hex(random_bytes<kIdDigits / 2>());
  const std::string secret = random_secret();
  return {{{id, std::move(principal), now, mfa}, hash_of(secret)},
          fmt::format("{}{}_{}", kPrefix, id, secret)};
}

std::string to_json(const Token& token) {
  return public_fields(token).add("hash", store::to_hex(token.hash)).text();
}

Token read_token(std::string_view json) {
  Properties fields;
  try {
    fields = documents::read_properties(std::string(json), "token");
  } catch (const std::invalid_argument&) {
    fields = {};
  }
  const auto text = [&](std::string_view key) {
    const Value* value = fields.find(key);
    return value && value->if_string() ? *value->if_string() : std::string();
  };
  const std::optional<Time> created = parse_time(text("created"));
  const std::optional<store::Hash> hash = store::parse_hash(text("hash"));
  if (!created || !hash || !number_of(text("id")))
    throw store::Error("the store is damaged: a token cannot be read");
  const Value* mfa = fields.find("mfa");
  return {{text("id"), text("principal"), *created, mfa && *mfa == Value(true)}, *hash};
}

std::string without_hash(std::string_view json) {
  return json.empty() ? std::string() : public_fields(read_token(json)).text();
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
  return token && CRYPTO_memcmp(hash.data(), token->hash.data(), hash.size()) == 0 ? token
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
