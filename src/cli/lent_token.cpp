#include "cli/lent_token.h"

#include "http/log.h"

namespace ambit::cli {

LentToken::LentToken(service::Node& node, const std::string& principal) : node_(node) {
  model::Change change;
  change.diagnostics.add_file("--print-example");
  model::TokenRequest& request = change.put.tokens.emplace_back();
  request.principal.value = principal;
  request.name = "--print-example";
  token_ = node.change(std::move(change), admin::Caller::the_operator()).tokens.at(0);
}

LentToken::~LentToken() {
  try {
    if (!node_.latest()->find_token(token_.id)) return;
    model::Change change;
    change.diagnostics.add_file("--print-example");
    change.remove.tokens.push_back({token_.id});
    node_.change(std::move(change), admin::Caller::the_operator());
  } catch (const std::exception& error) {
    http::log_problem("the example's token could not be revoked", error.what());
  }
}

}  // namespace ambit::cli
