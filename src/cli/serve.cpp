#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <csignal>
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
#include "cli/operation_options.h"
#include "cli/source.h"
#include "http/api.h"
#include "http/example.h"
#include "http/log.h"
#include "http/routes/routes.h"
#include "http/server.h"
#include "service/decision_log.h"
#include "service/node.h"
#include "service/retention.h"

namespace ambit::cli {
namespace {

void log_fault(std::string_view cause) {
  if (cause.empty()) return http::log_notice("the store can be read again");
  http::log_problem("the store cannot be read", cause);
}

std::string key_from_environment() {
  if (std::string key = environment("AMBIT_API_KEY"); !key.empty()) return key;
  throw std::invalid_argument(
      "AMBIT_API_KEY is not set; it is the key that callers must present\n"
      "  help: export AMBIT_API_KEY=$(openssl rand -hex 32)");
}

class Serve final : public Command {
 public:
  void declare(Options& options) override {
    source_.declare(options);
    options.words("FILE", more_files_, "More documents, so that `-f *.yaml` works");
    options.flag("--print-example", print_example_,
                 "Print a curl command to paste. It holds the key, or with a store a platform "
                 "administrator's token that lasts until the server stops");
    options.text("--sample-links", "PRESET", sample_preset_,
                 "Print a one-time sign-in link for each person of that sample; only on loopback");
    options.settable([&] {
      options.text("--listen", "HOST:PORT", listen_, "Where to listen; port 0 picks a free one");
      options.number("--threads", threads_, 1, http::kMostThreads, "Threads that answer requests");
      options.text("--public-url", "URL", public_url_,
                   "Where callers reach the server, for the AuthZEN metadata");
      options.text("--tls-cert", "FILE", tls_.certificates, "Serve HTTPS with this PEM chain");
      options.text("--tls-key", "FILE", tls_.key, "The certificate's private key, in PEM");
      options.text("--decision-log", "FILE", decision_log_path_,
                   "Append each evaluation to this file, as JSON Lines");
      operation_.declare(options);
    });
    account_options_.declare(options);
    options.refuse_other_settings();
    options.footer(
        "With a store, people sign in, and others send a token as `Authorization: Bearer "
        "TOKEN`.\nWith documents, the server is read-only and they send the key in AMBIT_API_KEY.\n"
        "An option such as --max-waiting is also AMBIT_MAX_WAITING, or `max-waiting` in --config.\n"
        "SIGTERM or SIGINT stops the server once the requests in flight are answered.");
  }

  Exit run() override {
    source_.add_files(more_files_);
    // A reader of a log that goes away must not end the server.
    std::ignore = std::signal(SIGPIPE, SIG_IGN);
    http::configure_log(operation_.log());
    const std::optional<store::Location> store = source_.location();
    store ? serve_store(*store) : serve_documents();
    http::finish_log();
    if (decision_log_ && decision_log_->dropped() > 0) {
      http::log_problem("the decision log is not complete",
                        fmt::format("it dropped {} decisions", decision_log_->dropped()));
    }
    return Exit::kSuccess;
  }

 private:
  void serve_documents() {
    if (account_options_.needs_store() || operation_.needs_store() || !sample_preset_.empty()) {
      throw std::invalid_argument(
          "--history-days, --max-staleness-ms, --sample-links, --sso and --replace-secret-key take "
          "a store: add `--data DIR`");
    }
    const std::string secret = key_from_environment();
    const http::ApiKey key(secret);
    const http::ServerSettings settings = prepare();
    const documents::Suite suite = source_.load();
    print_warnings(suite.loaded.warnings);

    http::Server server(settings);
    const std::string url = public_url_.empty() ? own_url(server) : public_url_;
    const http::Api api(http::all_routes(), suite.loaded.snapshot, key, url, decision_log_.get(),
                        operation_.settings());
    const Announcement news{.url = url_of(server.address()),
                            .address = server.address(),
                            .example = find_example(suite, {url, secret, tls_.certificates})};
    server.run(api, [&] { news.print(json); });
  }

  void serve_store(const store::Location& store) {
    const http::ServerSettings settings = prepare();
    accounts::Accounts::Settings account_settings = account_options_.settings(store);
    http::Proxies proxies = account_options_.proxies();
    service::Node node({.data = store.data,
                        .database = store.database,
                        .follow = true,
                        .max_staleness = operation_.max_staleness(store),
                        .on_fault = log_fault});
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
    std::optional<service::Retention> retention;
    if (const std::optional<std::chrono::days> kept = operation_.history()) {
      retention.emplace(node, *kept,
                        [](std::string_view cause) { http::log_problem("pruning failed", cause); });
    }
    const http::Api api(http::routes_with_console(), accounts, operation_.settings(),
                        std::move(proxies), url, decision_log_.get());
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
    http::ServerSettings settings{.listen = http::parse_address(listen_),
                                  .threads = threads_,
                                  .limits = operation_.settings().limits};
    if (!tls_.key.empty()) settings.tls = tls_;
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
  OperationOptions operation_;
  std::string sample_preset_;
  std::optional<Snapshot> sample_;
  std::vector<std::string> more_files_;
  std::string listen_ = "127.0.0.1:7480";
  std::size_t threads_ =
      std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, http::kMostThreads);
  std::string public_url_;
  http::TlsFiles tls_;
  bool print_example_ = false;
  std::string decision_log_path_;
  std::unique_ptr<service::DecisionLog> decision_log_;
};

}  // namespace

std::unique_ptr<Command> serve_command() { return std::make_unique<Serve>(); }

}  // namespace ambit::cli
