#include "accounts/vault.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>

#include "accounts/failure.h"
#include "model/text.h"
#include "service/json_record.h"
#include "service/secrets.h"
#include "service/transaction.h"

namespace ambit::accounts {
namespace {

namespace fs = std::filesystem;

// The one row of this kind holds a text that is sealed under the key.
constexpr std::string_view kKeyRow = "secret_key";

SecretKey parsed(const std::string& hex, const std::string& source) {
  if (const std::optional<SecretKey> key = SecretKey::parse(hex)) return *key;
  throw std::runtime_error(
      fmt::format("{} must be 64 hex digits\n  help: `openssl rand -hex 32` makes a key", source));
}

SecretKey read_key(const fs::path& file) {
  std::ifstream stream(file);
  std::string hex;
  stream.width(256);
  stream >> hex;
  return parsed(hex, "the key in " + model::quote(file.native()));
}

bool write_durably(const fs::path& path, int flags, std::string_view text) {
  const int file = ::open(path.c_str(), flags | O_CLOEXEC, 0600);
  if (file < 0) return false;
  const bool whole = text.empty() || ::write(file, text.data(), text.size()) == std::ssize(text);
  const bool synced = whole && ::fsync(file) == 0;
  return ::close(file) == 0 && synced;
}

// It gets its name only once it is whole, and of two servers that start together one wins.
void create_key(const fs::path& file) {
  const fs::path draft = file.parent_path() / (".ambit-" + service::random_id());
  const bool made =
      write_durably(draft, O_WRONLY | O_CREAT | O_EXCL, SecretKey::generate().hex() + "\n") &&
      (::link(draft.c_str(), file.c_str()) == 0 || errno == EEXIST) &&
      write_durably(file.parent_path(), O_RDONLY | O_DIRECTORY, "");
  const int cause = errno;
  ::unlink(draft.c_str());
  if (made) return;
  throw std::system_error(cause, std::generic_category(),
                          "cannot write " + model::quote(file.native()));
}

bool is_key_of(const std::optional<store::AccountRow>& row, const SecretKey& key) {
  return !row || key.open(service::JsonRecord::stored(row->json).text("check"), kKeyRow);
}

// False if the store has another.
bool make_known(service::Transaction& transaction, const SecretKey& key) {
  const std::optional<store::AccountRow> row = transaction.reader().row(kKeyRow, "");
  if (row) return is_key_of(row, key);
  transaction.put({.kind = std::string(kKeyRow),
                   .json = model::JsonObject().add("check", key.seal("key", kKeyRow)).text()});
  return true;
}

[[noreturn]] void refuse_key(const Vault::Settings& settings) {
  throw std::runtime_error(fmt::format(
      "{} is not the key of this store's secrets\n  help: give the right one; if it is lost, "
      "start once with --replace-secret-key",
      settings.given.empty() ? model::quote(settings.file.native()) : "AMBIT_SECRET_KEY"));
}

}  // namespace

Vault::Vault(service::Node& node, const Settings& settings) {
  std::optional<store::AccountRow> row;
  node.read([&](store::Reader& reader) { row = reader.row(kKeyRow, ""); });
  if (settings.given.empty() && !fs::exists(settings.file)) {
    if (row && !settings.replace) return;
    create_key(settings.file);
  }
  key_ =
      settings.given.empty() ? read_key(settings.file) : parsed(settings.given, "AMBIT_SECRET_KEY");
  if (row ? is_key_of(row, *key_) : !settings.is_shared) return;
  node.transact(admin::Caller::the_operator(), [&](service::Transaction& transaction) {
    if (make_known(transaction, *key_)) return;
    if (!settings.replace) refuse_key(settings);
    transaction.remove(kKeyRow, "");
    if (settings.is_shared) make_known(transaction, *key_);
    transaction.record({.name = "secret_key_replaced", .about = {std::string(model::kRootRef)}});
  });
}

const SecretKey& Vault::key() const {
  if (key_) return *key_;
  throw Failure(Failure::Kind::kUnavailable, "secret_key_missing",
                "The server lacks the secret key of its store; the operator must put it back.");
}

std::string Vault::seal(service::Transaction& transaction, std::string_view secret,
                        std::string_view place) const {
  if (!make_known(transaction, key())) {
    throw Failure(Failure::Kind::kUnavailable, "secret_key_missing",
                  "The store now has another secret key; the operator must restart the server.");
  }
  return key().seal(secret, place);
}

std::optional<std::string> Vault::open(std::string_view sealed, std::string_view place) const {
  return key_ ? key_->open(sealed, place) : std::nullopt;
}

}  // namespace ambit::accounts
