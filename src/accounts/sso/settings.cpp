#include "accounts/sso/settings.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "accounts/url.h"
#include "documents/fields.h"
#include "documents/settings_file.h"
#include "model/text.h"

namespace ambit::accounts::sso {
namespace {

using namespace std::string_view_literals;
using documents::Field;
using documents::Fields;
using model::quote;

constexpr std::array kFileKeys = {"providers"sv};
constexpr std::array kProviderKeys = {"label"sv,  "issuer"sv,  "client_id"sv, "client_secret_env"sv,
                                      "scopes"sv, "mfa_amr"sv, "mfa_acr"sv,   "groups_claim"sv,
                                      "groups"sv, "create"sv};
constexpr std::array kCreateKeys = {"type"sv, "parent"sv};

bool is_made_of(std::string_view text, std::string_view letters) {
  return text.find_first_not_of(letters) == std::string_view::npos;
}

void read_text(const Field& field, std::string& target) {
  if (const std::optional<model::Text> text = field.text()) target = text->value;
}

void read_texts(const Field& field, std::vector<std::string>& target) {
  if (!field) return;
  target.clear();
  for (const model::Text& text : field.texts()) target.push_back(text.value);
}

std::string read_ref(const Field& field) {
  const std::optional<model::Text> ref = field.text();
  if (ref && !model::is_well_formed(ref->value))
    field.diagnostics().error(ref->at, quote(ref->value) + " is not a ref", "write `type:id`");
  return ref ? ref->value : "";
}

std::string read_secret(const Field& field) {
  const std::optional<model::Text> name = field.text();
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment.
  const char* secret = name ? std::getenv(name->value.c_str()) : "";
  if (!name || (secret != nullptr && *secret != '\0')) return secret;
  field.diagnostics().error(name->at, "the variable that `client_secret_env` names is not set",
                            "give its name here, and put the client's secret into it");
  return {};
}

Settings read_provider(const model::Text& name, const Field& body) {
  model::Diagnostics& diagnostics = body.diagnostics();
  if (name.value.empty() || !is_made_of(name.value, "abcdefghijklmnopqrstuvwxyz0123456789_-"))
    diagnostics.error(name.at, quote(name.value) + " cannot name a provider",
                      "use a-z, 0-9, _ and -");
  const Fields fields(body, "a provider", kProviderKeys);
  Settings settings{.name = name.value, .label = name.value};
  read_text(fields["label"], settings.label);
  if (const std::optional<model::Text> issuer = fields.required("issuer").text()) {
    settings.issuer = issuer->value;
    if (!is_safe_url(issuer->value))
      diagnostics.error(issuer->at, quote(issuer->value) + " is not an `https` URL",
                        "`http` is only for localhost");
  }
  read_text(fields.required("client_id"), settings.client_id);
  settings.client_secret = read_secret(fields["client_secret_env"]);
  read_texts(fields["scopes"], settings.scopes);
  if (std::ranges::count(settings.scopes, "openid") == 0) settings.scopes.emplace_back("openid");
  read_texts(fields["mfa_amr"], settings.mfa_amr);
  read_texts(fields["mfa_acr"], settings.mfa_acr);
  read_text(fields["groups_claim"], settings.groups_claim);
  for (const auto& [theirs, ours] : fields["groups"].entries())
    settings.groups.emplace(read_ref(ours), theirs.value);
  if (fields["create"]) {
    const Fields create(fields["create"], "`create`", kCreateKeys);
    read_text(create.required("type"), settings.create_type);
    settings.create_parent = read_ref(create.required("parent"));
  }
  return settings;
}

}  // namespace

std::vector<Settings> read_settings(const std::filesystem::path& path) {
  model::Diagnostics diagnostics;
  std::vector<Settings> all;
  const std::uint32_t file =
      documents::read_settings_file(path, diagnostics, [&](const Field& root) {
        const Fields top(root, "the file", kFileKeys);
        for (const auto& [name, body] : top.required("providers").entries()) {
          if (std::ranges::count(all, name.value, &Settings::name) > 0)
            diagnostics.error(name.at, quote(name.value) + " is defined twice", "rename one");
          all.push_back(read_provider(name, body));
        }
      });
  if (all.empty() && !diagnostics.failed())
    diagnostics.error({file}, "the file names no provider", "add one under `providers`");
  if (diagnostics.failed()) throw LoadError(diagnostics.sorted());
  return all;
}

}  // namespace ambit::accounts::sso
