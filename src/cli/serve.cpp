#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>
#include <tuple>
#include <vector>

#include "accounts/housekeeper.h"
#include "accounts/set_up.h"
#include "accounts/sso/provisioning.h"
#include "accounts/url.h"
#include "ambit/load.h"
#include "cli/account_options.h"
#include "cli/announcement.h"
#include "cli/command.h"
#include "cli/lent_token.h"
#include "cli/source.h"
#include "http/api.h"
#include "http/example.h"
#include "http/log.h"
#include "http/routes/routes.h"
#include "http/server.h"
#include "service/decision_log.h"
#include "service/node.h"

namespace ambit::cli {
namespace {

constexpr std::size_t kMostThreads = 256;
constexpr std::size_t kMostBodyBytes = std::size_t{1} << 30;
constexpr std::size_t kMostConnections = 1'000'000;
constexpr std::size_t kMostWaiting = 100'000;
constexpr std::size_t kMostMilliseconds = 86'400'000;

// A flag for one of the server's deadlines.
struct TimeFlag {
  const char* name;
  std::chrono::milliseconds http::Limits::* limit;
  const char* help;
  std::size_t milliseconds = 0;
};

std::string key_from_environment() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread runs yet.
  const char* key = std::getenv("AMBIT_API_KEY");
  if (key != nullptr && *key != '\0') return key;
  throw std::invalid_argument(
      "AMBIT_API_KEY is not set; it is the key that callers must present\n"
      "  help: export AMBIT_API_KEY=$(openssl rand -hex 32)");
}

class Serve final : public Command {
 public:
  void declare(Options& options) override {
    source_.declare(options);
    options.words("FILE", more_files_, "More documents, so that `-f *.yaml` works");
    options.text("--listen", "HOST:PORT", listen_, "Where to listen; port 0 picks a free one");
    options.number("--threads", threads_, 1, kMostThreads, "Threads that answer requests");
    options.text("--public-url", "URL", public_url_,
                 "Where callers reach the server, for the AuthZEN metadata");
    options.text("--tls-cert", "FILE", tls_.certificates, "Serve HTTPS with this PEM chain");
    options.text("--tls-key", "FILE", tls_.key, "The certificate's private key, in PEM");
    options.flag("--print-example", print_example_,
                 "Print a curl command to paste. It holds the key, or with --data a platform "
                 "administrator's token that lasts until the server stops");
    options.text("--sample-links", "PRESET", sample_preset_,
                 "Print a one-time sign-in link for each person of that sample; only on loopback");
    options.text("--decision-log", "FILE", decision_log_path_,
                 "Append each evaluation to this file, as JSON Lines");
    options.number("--max-body-bytes", limits_.body_bytes, 1, kMostBodyBytes,
                   "The largest request body");
    options.number("--max-connections", limits_.connections, 1, kMostConnections,
                   "Connections open at once");
    options.number("--max-waiting", limits_.waiting, 1, kMostWaiting,
                   "Writes under way at once, and likewise slow reads");
    options.number("--slow-read-threads", limits_.slow_read_threads, 1, kMostThreads,
                   "Threads for previews, history and lists of records");
    options.number("--password-threads", limits_.password_threads, 1, kMostThreads,
                   "Passwords hashed at once, at 19 MiB each");
    account_options_.declare(options);
    for (TimeFlag& flag : time_flags_) {
      flag.milliseconds = static_cast<std::size_t>((limits_.*flag.limit).count());
      options.number(flag.name, flag.milliseconds, 1, kMostMilliseconds, flag.help);
    }
    options.footer(
        "With --data, people sign in, and others send a token as `Authorization: Bearer "
        "TOKEN`.\nWith documents, the server is read-only and they send the key in AMBIT_API_KEY.\n"
        "SIGTERM or SIGINT stops the server once the requests in flight are answered.");
  }

  Exit run() override {
    source_.add_files(more_files_);
    // A reader of a log that goes away must not end the server.
    std::ignore = std::signal(SIGPIPE, SIG_IGN);
    source_.data().empty() ? serve_documents() : serve_store();
    if (decision_log_ && decision_log_->dropped() > 0) {
      http::log_problem("the decision log is not complete",
                        fmt::format("it dropped {} decisions", decision_log_->dropped()));
    }
    return Exit::kSuccess;
  }

 private:
  void serve_documents() {
    if (account_options_.needs_store() || !sample_preset_.empty())
      throw std::invalid_argument(
          "--sample-links, --sso and --replace-secret-key take a store: add `--data DIR`");
    const std::string secret = key_from_environment();
    const http::ApiKey key(secret);
    const http::ServerSettings settings = prepare();
    const documents::Suite suite = source_.load();
    print_warnings(suite.loaded.warnings);

    http::Server server(settings);
    const std::string url = public_url_.empty() ? own_url(server) : public_url_;
    const http::Api api(http::all_routes(), suite.loaded.snapshot, key, url, decision_log_.get());
    const Announcement news{.url = url_of(server.address()),
                            .address = server.address(),
                            .example = find_example(suite, {url, secret, tls_.certificates})};
    server.run(api, [&] { news.print(json); });
  }

  void serve_store() {
    const http::ServerSettings settings = prepare();
    accounts::Accounts::Settings account_settings = account_options_.settings(source_.data());
    http::Proxies proxies = account_options_.proxies();
    service::Node node({.data = source_.data(), .follow = true});
    for (const auto& provider : account_settings.providers) {
      for (const std::string& setting :
           accounts::sso::idle_settings(node.current()->snapshot.state(), provider->settings))
        http::log_problem("a setting of --sso has no effect", setting);
    }
    accounts::Accounts accounts(node, std::move(account_settings));
    if (!accounts.vault.has_key()) {
      http::log_problem("the store's secret key is missing",
                        "authenticators, support tokens and single sign-on will not work; put "
                        "secret.key back, or start once with --replace-secret-key");
    }

    http::Server server(settings);
    const std::string url = public_url_.empty() ? own_url(server) : public_url_;
    std::optional<LentToken> token;
    Announcement news{url_of(server.address()), server.address(), url + "/console/",
                      persona_links(accounts, server)};
    if (const std::optional<std::string> principal = find_administrator(node)) {
      token.emplace(node, *principal);
      news.example = http::make_example(*principal, node.current()->snapshot,
                                        {url, token->secret(), tls_.certificates});
    }
    if (const std::optional<service::Link> link = accounts::first_link(node))
      news.first_link = {link->principal, accounts::link_url(url, link->token)};
    const accounts::Housekeeper housekeeper(
        node, [](std::string_view cause) { http::log_problem("housekeeping failed", cause); });
    const http::Api api(http::routes_with_console(), accounts, settings.limits, std::move(proxies),
                        url, decision_log_.get());
    server.run(api, [&] { news.print(json); });
  }

  // What can be wrong in the options is found before the facts are loaded, which may take long.
  http::ServerSettings prepare() {
    http::ServerSettings settings = server_settings();
    if (!public_url_.empty()) public_url_ = http::parse_base_url(public_url_);
    if (!sample_preset_.empty())
      sample_ = load_documents(preset_documents(sample_preset_)).snapshot;
    if (!decision_log_path_.empty())
      decision_log_ = std::make_unique<service::DecisionLog>(decision_log_path_);
    return settings;
  }

  http::ServerSettings server_settings() const {
    if (tls_.certificates.empty() != tls_.key.empty()) {
      throw std::invalid_argument("--tls-cert and --tls-key must be given together");
    }
    http::ServerSettings settings{
        .listen = http::parse_address(listen_), .threads = threads_, .limits = limits_};
    if (!tls_.key.empty()) settings.tls = tls_;
    for (const TimeFlag& flag : time_flags_) {
      settings.limits.*flag.limit = std::chrono::milliseconds(flag.milliseconds);
    }
    return settings;
  }

  std::string url_of(const http::Address& address) const {
    return fmt::format("{}://{}", tls_.key.empty() ? "http" : "https", address.to_string());
  }

  // A URL that reaches the server, at least from its own machine.
  std::string own_url(const http::Server& server) const {
    if (!server.listens_on_every_interface()) return url_of(server.address());
    std::string url = url_of({"localhost", server.address().port});
    http::log_problem("there is no --public-url", "the AuthZEN metadata will name " + url);
    return url;
  }

  std::optional<http::Example> find_example(const documents::Suite& suite,
                                            const http::ExampleTarget& target) const {
    if (!print_example_) return std::nullopt;
    auto example = http::make_example(suite.tests, suite.loaded.snapshot, target);
    if (!example) {
      http::log_problem("there is no example to print",
                        "it takes a passing test with `allow` and without `time`");
    }
    return example;
  }

  std::optional<std::string> find_administrator(const service::Node& node) const {
    if (!print_example_) return std::nullopt;
    auto principal = http::first_administrator(node.current()->snapshot);
    if (!principal) {
      http::log_problem("there is no example to print",
                        "it takes a principal with `administer` at the platform");
    }
    return principal;
  }

  // A proxy in front would make loopback everyone's.
  std::vector<Announcement::Link> persona_links(accounts::Accounts& accounts,
                                                const http::Server& server) const {
    std::vector<Announcement::Link> links;
    if (!sample_) return links;
    if (!server.listens_on_loopback() || !public_url_.empty() || account_options_.has_proxies()) {
      http::log_problem("there are no sample links",
                        "they take a loopback address, and no --public-url or --trusted-proxy");
      return links;
    }
    for (const auto& link :
         accounts.sample_links.issue(*sample_, accounts.node.current()->snapshot))
      links.push_back(
          {link.principal, own_url(server) + "/console/sample#" + link.token, link.name});
    if (links.empty())
      http::log_problem("there are no sample links", "the store holds nobody of that sample");
    return links;
  }

  Source source_;
  AccountOptions account_options_;
  std::string sample_preset_;
  std::optional<Snapshot> sample_;
  std::vector<std::string> more_files_;
  std::string listen_ = "127.0.0.1:7480";
  std::size_t threads_ =
      std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, kMostThreads);
  std::string public_url_;
  http::TlsFiles tls_;
  bool print_example_ = false;
  std::string decision_log_path_;
  std::unique_ptr<service::DecisionLog> decision_log_;
  http::Limits limits_;
  std::vector<TimeFlag> time_flags_{
      {"--handshake-timeout-ms", &http::Limits::handshake_time, "Time for a TLS handshake"},
      {"--header-timeout-ms", &http::Limits::header_time, "Time to send a request's headers"},
      {"--body-timeout-ms", &http::Limits::body_time, "Time to send a request's body"},
      {"--write-timeout-ms", &http::Limits::write_time, "Time to take a reply"},
      {"--idle-timeout-ms", &http::Limits::idle_time, "Time between a connection's requests"},
      {"--stop-timeout-ms", &http::Limits::stop_time, "Time for requests in flight at a stop"},
  };
};

}  // namespace

std::unique_ptr<Command> serve_command() { return std::make_unique<Serve>(); }

}  // namespace ambit::cli
