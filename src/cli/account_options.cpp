#include "cli/account_options.h"

#include <stdexcept>

#include "accounts/sso/provider.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

constexpr std::size_t kLongestWaitHours = 720;
constexpr std::size_t kLabelBytes = 64;

}  // namespace

void AccountOptions::declare(Options& options) {
  options.settable([&] {
    options.text("--sso", "FILE", sso_file_,
                 "The OpenID Connect providers that people sign in through");
    options.texts("--trusted-proxy", "ADDRESS", proxies_,
                  "A proxy, or a range of them, whose X-Forwarded-For is believed");
    options.text("--totp-label", "NAME", label_, "What authenticator apps call this server");
    options.number("--emergency-wait-hours", emergency_hours_, 1, kLongestWaitHours,
                   "How long an emergency request waits for an answer before it opens");
  });
  options.flag("--replace-secret-key", replace_key_,
               "Go on with a new secret key, and give up what the lost one encrypted");
}

accounts::Accounts::Settings AccountOptions::settings(const store::Location& store) const {
  if (model::id_fault(label_) || label_.size() > kLabelBytes)
    throw std::invalid_argument("--totp-label must be 1 to 64 bytes of text");
  const std::string key = environment("AMBIT_SECRET_KEY");
  if (store.is_shared() && key.empty()) {
    throw std::invalid_argument(
        "AMBIT_SECRET_KEY is not set; every node of a database needs the same one\n"
        "  help: `openssl rand -hex 32` makes a key; a migrated store's is in DIR/secret.key");
  }
  accounts::Accounts::Settings settings{
      {key, store.data / "secret.key", replace_key_, store.is_shared()},
      label_,
      std::chrono::hours(emergency_hours_)};
  if (sso_file_.empty()) return settings;
  for (accounts::sso::Settings& one : accounts::sso::read_settings(sso_file_))
    settings.providers.push_back(std::make_shared<accounts::sso::Provider>(std::move(one)));
  return settings;
}

}  // namespace ambit::cli
