#include "options.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <map>

#include "accounts/url.h"
#include "model/suggestion.h"
#include "model/text.h"
#include "service/revision.h"

namespace ambit::broker {
namespace {

constexpr std::uint64_t kLeastStaleness = 500;
constexpr std::uint64_t kMostStaleness = std::uint64_t{7} * 24 * 3600 * 1000;

[[noreturn]] void refuse_option(std::string_view name, std::string_view fault) {
  throw std::runtime_error(fmt::format("`plugin_opt_{}` {}", model::printable(name), fault));
}

std::string read_url(std::string_view url, bool allows_http) {
  while (url.ends_with('/')) url.remove_suffix(1);
  std::string secured(url);
  if (allows_http && url.starts_with("http://")) secured.insert(4, "s");
  if (accounts::is_safe_url(secured) && url.find_first_of("?@") == std::string_view::npos)
    return std::string(url);
  refuse_option("url",
                "must be the server's `https://` URL, or `http://` on this machine. For plain HTTP "
                "on a network that you trust, set `plugin_opt_allow_http true`");
}

}  // namespace

Options read_options(std::span<const std::pair<std::string_view, std::string_view>> given) {
  const std::array<std::string, 5> names{"url", "token_file", "ca_file", "max_staleness_ms",
                                         "allow_http"};
  std::map<std::string_view, std::string_view> values;
  for (const auto& [name, value] : given) {
    if (std::ranges::count(names, name) == 0) {
      refuse_option(name,
                    "is not an option; " + model::Suggestion(name).among(names).help_or(
                                               fmt::format("use `{}`", fmt::join(names, "`, `"))));
    }
    if (!values.emplace(name, value).second) refuse_option(name, "is given twice");
  }
  for (const char* name : {"url", "token_file"}) {
    if (!values.contains(name)) refuse_option(name, "is required");
  }
  const std::string_view allows_http = values.emplace("allow_http", "false").first->second;
  if (allows_http != "true" && allows_http != "false")
    refuse_option("allow_http", "must be `true` or `false`");

  Options options{{read_url(values["url"], allows_http == "true"),
                   std::string(values["token_file"]), std::string(values["ca_file"])}};
  follower::read_token_file(options.source.token_file);
  if (!options.source.ca_file.empty() && !std::ifstream(options.source.ca_file))
    refuse_option("ca_file", "names a file that cannot be read");
  if (values.contains("max_staleness_ms")) {
    const std::uint64_t count = service::parse_number(values["max_staleness_ms"]).value_or(0);
    if (count < kLeastStaleness || count > kMostStaleness) {
      refuse_option("max_staleness_ms",
                    fmt::format("must be from {} to {}", kLeastStaleness, kMostStaleness));
    }
    options.max_staleness = std::chrono::milliseconds(count);
  }
  return options;
}

}  // namespace ambit::broker
