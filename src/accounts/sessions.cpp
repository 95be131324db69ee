#include "accounts/sessions.h"

#include <fmt/format.h>

#include <algorithm>

#include "accounts/failure.h"
#include "admin/people.h"
#include "admin/plan.h"
#include "model/text.h"

namespace ambit::accounts {
namespace {

using service::TokenInfo;

constexpr std::size_t kAgentBytes = 200;

std::string shortened_agent(std::string_view agent) {
  const std::string text = model::printable(agent.substr(0, kAgentBytes)).substr(0, kAgentBytes);
  return text.substr(0, model::find_invalid_utf8(text).value_or(text.size()));
}

Step next_step(const service::Transaction& transaction, const Account& account,
               const TokenInfo& session) {
  if (account.has_factor() && !session.mfa) return Step::kCode;
  if (account.must_change && session.session->provider.empty()) return Step::kNewPassword;
  if (!session.mfa &&
      admin::needs_second_factor(transaction.state(), account.principal, transaction.now()))
    return Step::kEnrolment;
  return Step::kDone;
}

// Unfinished ones go first, so that a stolen password alone pushes out no real session. One that is
// idle here goes only for want of room, since it may be in use on another server.
void make_room(const service::Node& node, const service::Version& version,
               const std::string& principal, std::vector<std::string>& closed) {
  std::vector<TokenInfo> live;
  for (TokenInfo& token : version.tokens_of(principal)) {
    if (!token.session || std::ranges::count(closed, token.id) > 0) continue;
    if (token.has_expired(node.now())) {
      closed.push_back(token.id);
    } else {
      live.push_back(std::move(token));
    }
  }
  std::ranges::stable_partition(live, [&](const TokenInfo& token) {
    return token.session->next != Step::kDone || !node.is_live(token);
  });
  for (std::size_t i = 0; i + kSessionsPerPerson <= live.size(); ++i) closed.push_back(live[i].id);
}

}  // namespace

TokenInfo first_session(const std::string& principal, const Client& client, Time now,
                        std::string provider, bool mfa) {
  return {.principal = principal,
          .created = now,
          .mfa = mfa,
          .session = service::Session{Step::kDone, std::move(provider), client.address,
                                      shortened_agent(client.agent)}};
}

SignedIn open_session(const Accounts& accounts, service::Transaction& transaction,
                      const Account& account, TokenInfo model, service::Event event) {
  event.closed.push_back(model.id);
  make_room(accounts.node, transaction.version(), account.principal, event.closed);
  model.session->next = next_step(transaction, account, model);
  model.expires = model.created + kSessionLife;
  if (model.session->next != Step::kDone) model.expires = model.created + kRecentSignIn;
  service::NewToken made = service::make_token(std::move(model), *transaction.version().tokens);
  SignedIn result{made.token, std::move(made.text)};
  event.actor = account.principal;
  event.about = {account.principal};
  event.opened.push_back(std::move(made.token));
  transaction.record(event);
  accounts.node.note_use(transaction, result.session);
  return result;
}

std::vector<std::string> earlier_session(const service::Version& version, const Client& client) {
  const TokenInfo* earlier = version.find_bearer(client.earlier_session);
  if (!earlier || !earlier->session) return {};
  return {earlier->id};
}

std::vector<std::string> sessions_of(const service::Version& version,
                                     const std::string& principal) {
  std::vector<std::string> ids;
  for (const TokenInfo& token : version.tokens_of(principal)) {
    if (token.session) ids.push_back(token.id);
  }
  return ids;
}

void require_session(const service::Version& version, const TokenInfo& credential,
                     std::initializer_list<Step> steps) {
  if (!credential.session)
    throw conflict("session_required", "This takes a session, not an API token. Sign in first.");
  if (!version.find_token(credential.id))
    throw Failure(Failure::Kind::kNotSignedIn, "unauthenticated", "The session has ended.");
  const Step step = credential.session->next;
  if (std::ranges::count(steps, step) > 0) return;
  if (step == Step::kDone) throw conflict("conflict", "The sign-in is complete already.");
  refuse_unfinished(step);
}

void require_recent_sign_in(const TokenInfo& session, Time now) {
  if (now < session.created + kRecentSignIn) return;
  throw conflict("recent_sign_in_required",
                 fmt::format("This takes a sign-in within the last {} minutes. Sign in again.",
                             kRecentSignIn.count()));
}

void refuse_unfinished(Step step) {
  constexpr Failure::Kind kKind = Failure::Kind::kNotSignedIn;
  if (step == Step::kCode) {
    throw Failure(kKind, "code_required",
                  "The sign-in needs a code of the second factor: `POST /v1/sign-in/code`.");
  }
  if (step == Step::kNewPassword) {
    throw Failure(kKind, "new_password_required",
                  "The password must be changed first: `POST /v1/me/password`.");
  }
  throw Failure(kKind, "enrolment_required",
                "A role of yours needs a second factor. Set one up: `POST /v1/me/second-factor`.");
}

void sign_out(Accounts& accounts, const TokenInfo& session) {
  accounts.node.transact({}, [&](service::Transaction& transaction) {
    require_session(transaction.version(), session,
                    {Step::kDone, Step::kCode, Step::kNewPassword, Step::kEnrolment});
    transaction.record({.name = "signed_out",
                        .actor = session.principal,
                        .about = {session.principal},
                        .closed = {session.id}});
  });
}

std::size_t end_sessions(Accounts& accounts, const admin::Caller& caller,
                         const std::optional<std::string>& id, const std::string& principal,
                         const std::string& spared) {
  service::Event event{.name = "sessions_ended", .actor = caller.ref, .about = {principal}};
  accounts.node.transact(caller, [&](service::Transaction& transaction) {
    if (id) {
      const std::optional<TokenInfo> found = transaction.version().find_token(*id);
      if (!found || !found->session) throw admin::Refusal::forbidden({});
      event.about = {found->principal};
    }
    const std::string& owner = event.about.front();
    if (owner != caller.ref) {
      admin::require_revocation(transaction.state(), owner, caller, transaction.now(),
                                "end sessions of " + model::quote(owner));
    }
    event.closed = id ? std::vector{*id} : sessions_of(transaction.version(), owner);
    if (!id) std::erase(event.closed, spared);
    if (!event.closed.empty()) transaction.record(event);
  });
  return event.closed.size();
}

}  // namespace ambit::accounts
