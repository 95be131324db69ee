// What the operator says of each OpenID Connect provider. docs/sso.md has the file's format.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ambit::accounts::sso {

struct Settings {
  // It is safe in a path.
  std::string name{};
  std::string label{};
  std::string issuer{};
  std::string client_id{};
  // Empty for a public client.
  std::string client_secret{};
  std::vector<std::string> scopes{"openid", "email", "profile"};

  // The values of `amr` and of `acr` that stand for a second factor.
  std::vector<std::string> mfa_amr{"mfa"};
  std::vector<std::string> mfa_acr{};

  std::string groups_claim = "groups";
  // From the ref of each of Ambit's groups to the provider's groups that fill it.
  std::multimap<std::string, std::string> groups{};

  // Where a person who has no account is created. Without a type, they are refused.
  std::string create_type{};
  std::string create_parent{};
};

// Throws LoadError with all that is wrong.
std::vector<Settings> read_settings(const std::filesystem::path& path);

}  // namespace ambit::accounts::sso
