#include <fmt/format.h>

#include <set>
#include <stdexcept>

#include "cli/output.h"
#include "cli/query_options.h"
#include "cli/store_command.h"
#include "engine/hint.h"
#include "model/text.h"
#include "model/whole_seconds.h"
#include "service/tokens.h"

namespace ambit::cli {
namespace {

using model::to_the_second;

void require_principal(const engine::State& state, const std::string& ref) {
  const engine::EntityId id = state.find(ref);
  if (id != engine::kNoEntity && state.type_of(id).principal) return;
  const std::optional<engine::Hint> hint = engine::hint_on_subject(state, ref);
  throw std::invalid_argument(fmt::format("{} is not a stored principal\n  help: {}",
                                          model::quote(ref),
                                          hint ? hint->help : "import it first"));
}

class CreateToken : public StoreCommand {
 public:
  Exit run() override {
    const std::string& ref = only_word(refs_, "the ref of one principal");
    require_ref(ref, "REF");
    service::Node node(node_settings());
    require_principal(node.current()->snapshot.state(), ref);
    model::Change change;
    change.put.tokens.push_back(
        {{ref, {change.diagnostics.add_file("REF")}}, name_, read_time(expiries_, "--expires")});
    const service::Outcome::IssuedToken token = make_change(node, std::move(change)).tokens.at(0);
    progress.finish();
    if (json) {
      fmt::print("{}\n", token.json().add("token", token.secret).text());
    } else {
      fmt::print("{}\n", token.secret);
    }
    if (!node.current()->find_bearer(token.secret))
      fmt::print(stderr, "note: the token does not work while {} is suspended\n",
                 model::quote(ref));
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("REF", refs_, "The principal, as in user:ana");
    options.text("--name", "TEXT", name_, "What it is for");
    options.texts("--expires", "TIME", expiries_, "When it ends, in RFC 3339 (default: never)");
    options.footer("The token is shown this once. It counts as a sign-in with a second factor.");
  }

  std::vector<std::string> refs_;
  std::string name_;
  std::vector<std::string> expiries_;
};

class ListTokens : public StoreCommand {
 public:
  Exit run() override {
    service::Node node(node_settings());
    const std::shared_ptr<const service::Version> version = node.current();
    progress.finish();
    if (!refs_.empty())
      require_principal(version->snapshot.state(), only_word(refs_, "one ref or none"));
    std::vector<std::string> lines;
    node.read([&](store::Reader& reader) {
      for (const service::Token* token :
           refs_.empty() ? version->tokens->all() : version->tokens->of_principal(refs_[0])) {
        if (!token->session) lines.push_back(describe(*token, node.last_use(*token, reader)));
      }
    });
    if (json) lines = {fmt::format(R"({{"tokens":[{}]}})", fmt::join(lines, ","))};
    for (const std::string& line : lines) fmt::print("{}\n", line);
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("[REF]", refs_, "Only this principal's");
  }

  std::string describe(const service::TokenInfo& token, std::optional<Time> used) const {
    if (json) {
      model::JsonObject object = token.json();
      return (used ? object.add("last_used", format_time(*used)) : object).text();
    }
    std::string line = fmt::format("{}  {}  {}", token.id, to_the_second(token.created),
                                   model::printable(token.principal));
    if (!token.name.empty()) line += "  " + model::quote(token.name);
    if (token.expires) line += "  expires " + to_the_second(*token.expires);
    if (used) line += "  last used " + to_the_second(*used);
    return line;
  }

  std::vector<std::string> refs_;
};

class RevokeTokens : public StoreCommand {
 public:
  Exit run() override {
    if (words_.empty())
      throw std::invalid_argument("the command needs a token's id\n  help: see `ambit token list`");
    service::Node node(node_settings());
    const std::shared_ptr<const service::Version> version = node.current();
    model::Change change;
    const model::Position at{change.diagnostics.add_file("ID")};
    for (const std::string& id : ids_in(*version)) change.remove.tokens.push_back({id, at});
    const service::Outcome outcome = make_change(node, std::move(change));
    progress.finish();
    if (json) {
      print_json({{"revision", outcome.revision}, {"revoked", outcome.edits.size()}});
    } else {
      fmt::print("revoked {}\n", count_of(outcome.edits.size(), "token", "tokens"));
    }
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("ID...", words_,
                  "A token's id, the token itself, or a principal's ref for all that it has");
  }

  std::set<std::string> ids_in(const service::Version& version) const {
    std::set<std::string> ids;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      const std::string& word = words_[i];
      if (word.find(':') != std::string::npos) {
        require_principal(version.snapshot.state(), word);
        for (const service::TokenInfo& token : version.tokens_of(word)) ids.insert(token.id);
        continue;
      }
      const service::Token* token = version.tokens->find(word);
      if (!token) token = version.tokens->find_by_text(word);
      // The word may be a secret, so it is not repeated.
      if (!token) {
        throw std::invalid_argument(fmt::format(
            "argument {} names no token, so none was revoked\n  help: see `ambit token list`",
            i + 1));
      }
      ids.insert(token->id);
    }
    return ids;
  }

  std::vector<std::string> words_;
};

}  // namespace

std::unique_ptr<Command> token_create_command() { return std::make_unique<CreateToken>(); }
std::unique_ptr<Command> token_list_command() { return std::make_unique<ListTokens>(); }
std::unique_ptr<Command> token_revoke_command() { return std::make_unique<RevokeTokens>(); }

}  // namespace ambit::cli
