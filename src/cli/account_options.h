#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "accounts/accounts.h"
#include "cli/options.h"
#include "http/proxies.h"
#include "store/location.h"

namespace ambit::cli {

// What `serve` takes about sign-in and support.
class AccountOptions {
 public:
  void declare(Options& options);

  // Each throws if an option, or the file that it names, is wrong.
  accounts::Accounts::Settings settings(const store::Location& store) const;
  bool has_proxies() const { return !proxies_.empty(); }
  http::Proxies proxies() const { return http::Proxies(proxies_); }

  bool needs_store() const { return !sso_file_.empty() || replace_key_; }

 private:
  std::string sso_file_;
  std::vector<std::string> proxies_;
  std::string label_ = accounts::Accounts::Settings().label;
  std::size_t emergency_hours_ = 24;
  bool replace_key_ = false;
};

}  // namespace ambit::cli
