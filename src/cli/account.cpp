#include "accounts/account.h"

#include <fmt/format.h>

#include <stdexcept>

#include "accounts/credentials.h"
#include "accounts/second_factor.h"
#include "accounts/set_up.h"
#include "accounts/sso/settings.h"
#include "accounts/url.h"
#include "admin/people.h"
#include "cli/output.h"
#include "cli/store_command.h"
#include "http/address.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

using service::Transaction;

// A ref stays as it is.
std::string ref_of(const engine::State& state, const std::string& login) {
  if (state.find(login) != engine::kNoEntity) return login;
  std::vector<std::string> refs;
  for (const model::Type& type : state.schema->types()) {
    if (!admin::is_person(type) || model::find_invalid_utf8(login)) continue;
    const engine::EntityId id = admin::find_person(state, type, login);
    if (id != engine::kNoEntity) refs.push_back(state.ref(id).to_string());
  }
  if (refs.size() == 1) return refs.front();
  throw std::invalid_argument(fmt::format(
      "{} is not the ref or the email of exactly one person\n  help: `ambit who --data DIR TYPE "
      "administer platform:root --context mfa=true` lists the administrators",
      model::quote(login)));
}

class Recover : public StoreCommand {
 public:
  Exit run() override {
    const std::string base = http::parse_base_url(public_url_);
    service::Node node(node_settings());
    service::Link link;
    node.transact(admin::Caller::the_operator(),
                  [&](Transaction& transaction) { link = make_link(transaction); });
    progress.finish();
    const std::string url = accounts::link_url(base, link.token);
    if (json) {
      print_json({{"principal", link.principal},
                  {"url", url},
                  {"token", link.token},
                  {"expires", format_time(link.expires)}});
    } else {
      fmt::print("{}\n", url);
    }
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("[PERSON]", people_, "A ref or an email");
    options.text("--public-url", "URL", public_url_, "Where people reach the server");
    options.flag("--remove-second-factor", removes_factor_, "For one who has lost that too");
    options.footer(
        "The link sets a password, once, within 24 hours. Without PERSON, in a store that has no\n"
        "administrator, it creates one.");
  }

  service::Link make_link(Transaction& transaction) const {
    if (people_.empty() && !removes_factor_) {
      if (std::optional<service::Link> link = accounts::founding_link(transaction)) return *link;
    }
    const std::string ref =
        ref_of(transaction.state(), only_word(people_, "the ref or the email of one person"));
    service::Link link = accounts::give_link(transaction, admin::Caller::the_operator(), ref);
    if (!accounts::Account::of(transaction.reader(), ref).has_factor()) return link;
    if (removes_factor_) {
      accounts::remove_factor(transaction, ref, "");
    } else {
      fmt::print(stderr, "note: the second factor stays; --remove-second-factor removes it\n");
    }
    return link;
  }

  std::vector<std::string> people_;
  std::string public_url_ = "http://127.0.0.1:7480";
  bool removes_factor_ = false;
};

class Connect : public StoreCommand {
 public:
  Exit run() override {
    const std::string& login = only_word(people_, "the ref or the email of one person");
    if (!accounts::is_safe_url(identity_.issuer) || model::id_fault(identity_.subject))
      throw std::invalid_argument("the command needs --issuer, an `https` URL, and --subject");
    service::Node node(node_settings());
    std::string ref;
    const admin::Caller caller = admin::Caller::the_operator();
    node.transact(caller, [&](Transaction& transaction) {
      ref = ref_of(transaction.state(), login);
      accounts::require_charge_of(transaction, caller, ref, "connect");
      accounts::add_identity(transaction, ref, identity_);
      transaction.record({"identity_connected", "", {ref}, "of " + identity_.issuer});
    });
    progress.finish();
    if (json) {
      print_json({{"principal", ref}});
    } else {
      fmt::print("{} can now sign in through {}\n", model::printable(ref), identity_.issuer);
    }
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("PERSON", people_, "A ref or an email");
    options.text("--issuer", "URL", identity_.issuer, "The provider's, exactly as it writes it");
    options.text("--subject", "SUB", identity_.subject, "The person's `sub` there");
  }

  std::vector<std::string> people_;
  accounts::Identity identity_;
};

}  // namespace

std::unique_ptr<Command> account_recover_command() { return std::make_unique<Recover>(); }
std::unique_ptr<Command> account_connect_command() { return std::make_unique<Connect>(); }

}  // namespace ambit::cli
