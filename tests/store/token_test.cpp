#include <gmock/gmock.h>

#include "store/scene.h"

namespace ambit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

class Tokens : public SceneTest {
 protected:
  service::Outcome::IssuedToken issue(std::string principal,
                                      const admin::Caller& caller = the_operator()) {
    return node.change(put_token(std::move(principal)), caller).tokens.at(0);
  }
  // The node that wrote, one that follows, and one that starts afresh must agree.
  bool works(const std::string& token) {
    const bool answer = node.current()->find_bearer(token) != nullptr;
    EXPECT_EQ(follower.latest()->find_bearer(token) != nullptr, answer);
    EXPECT_EQ(service::Node(settings()).current()->find_bearer(token) != nullptr, answer);
    return answer;
  }

  service::Node follower{settings()};
};

TEST_F(Tokens, NameTheirPrincipalAndNoOtherTextDoes) {
  const std::string token = issue("user:ana").secret;
  ASSERT_TRUE(works(token));
  const auto version = node.current();
  EXPECT_EQ(version->find_bearer(token)->principal, "user:ana");
  for (std::size_t i = 0; i < token.size(); ++i) {
    for (const char flip : {'\x01', '\x20'}) {
      std::string other = token;
      other[i] = static_cast<char>(other[i] ^ flip);
      EXPECT_FALSE(version->find_bearer(other)) << other;
    }
    EXPECT_FALSE(version->find_bearer(token.substr(0, i)));
  }
  EXPECT_FALSE(version->find_bearer(token + "="));
}

TEST_F(Tokens, InheritTheSecondFactor) {
  const auto has_mfa = [&](const admin::Caller& caller) {
    const std::string token = issue("user:bo", caller).secret;
    return follower.latest()->find_bearer(token)->mfa;
  };
  EXPECT_TRUE(has_mfa(the_operator()));
  EXPECT_TRUE(has_mfa({.ref = "user:root", .mfa = true}));
  EXPECT_FALSE(has_mfa(as("user:root")));
}

TEST_F(Tokens, EndOneByOneWhenRevoked) {
  const auto first = issue("user:ana");
  const auto second = issue("user:ana");
  ASSERT_TRUE(works(first.secret));
  model::Change change;
  change.remove.tokens.push_back({first.id, {change.diagnostics.add_file("test")}});
  node.change(std::move(change), the_operator());
  EXPECT_FALSE(works(first.secret));
  EXPECT_TRUE(works(second.secret));
  EXPECT_EQ(node.current()->tokens_of("user:ana").at(0).id, second.id);
}

TEST_F(Tokens, RestWhileSuspendedAndDieWithTheirPrincipal) {
  operate(node, R"({"put": {"entities": [{"id": "user:an", "parent": "site:south"}]}})");
  const std::string token = issue("user:an").secret;
  const std::string neighbour = issue("user:ana").secret;
  operate(node, R"({"put": {"entities": [{"id": "site:south", "active": false}]}})");
  EXPECT_FALSE(works(token));
  operate(node, R"({"put": {"entities": [{"id": "site:south", "active": true}]}})");
  EXPECT_TRUE(works(token));
  operate(node, R"({"delete": {"entities": ["site:south"]}, "cascade": true})");
  operate(node, R"({"put": {"entities": [{"id": "user:an"}]}})");
  EXPECT_FALSE(works(token));
  EXPECT_TRUE(works(neighbour));
}

TEST_F(Tokens, DoNotPassToAPrincipalThatOneChangeDeletesAndCreates) {
  const std::string token = issue("user:bo").secret;
  const std::string refusal = refusal_of([&] {
    operate(node,
            R"({"delete": {"entities": ["user:bo"]}, "put": {"entities": [{"id": "user:bo"}]}})");
  });
  EXPECT_EQ(works(token), refusal != "none");
}

TEST_F(Tokens, DieWhenTheirTypeIsNoLongerAPrincipal) {
  const std::string token = issue("robot:r1").secret;
  operate(node, R"({"put": {"types": {"robot": {"principal": false}}}})");
  operate(node, R"({"put": {"types": {"robot": {"principal": true}}}})");
  EXPECT_FALSE(works(token));
}

TEST_F(Tokens, HaveALimitForEachPrincipal) {
  model::Change change = put_token("user:bo");
  change.put.tokens.resize(service::kTokensPerPrincipal, model::TokenRequest(change.put.tokens[0]));
  const service::Outcome outcome = node.change(std::move(change), the_operator());
  const auto version = follower.latest();
  ASSERT_EQ(outcome.tokens.size(), service::kTokensPerPrincipal);
  for (const auto& token : outcome.tokens) EXPECT_TRUE(version->find_bearer(token.secret));
  EXPECT_EQ(refusal_of([&] { issue("user:bo"); }), "too_many_tokens");
  EXPECT_EQ(refusal_of([&] { issue("user:ana"); }), "none");
}

TEST_F(Tokens, ShowTheirSecretOnceAndTheirHashNever) {
  const service::Idempotency retry{"key", "print"};
  const service::Outcome first = node.change(put_token("user:bo"), the_operator(), retry);
  const service::Outcome again = node.change(put_token("user:bo"), the_operator(), retry);
  EXPECT_EQ(again.tokens.at(0).id, first.tokens.at(0).id);
  EXPECT_THAT(again.tokens.at(0).secret, IsEmpty());
  const service::AuditQuery query{.about = "user:bo", .kind = model::RecordKind::kToken};
  for (const auto& edits : {first.edits, again.edits, node.audit(query).entries.at(0).edits,
                            node.changes_after("", 100).entries.at(1).edits}) {
    EXPECT_THAT(edits.at(0).after, AllOf(HasSubstr("user:bo"), Not(HasSubstr("hash"))));
  }
}

TEST_F(Tokens, AreNotIssuedByADryRun) {
  model::Change change = put_token("user:bo");
  change.dry_run = true;
  EXPECT_THAT(node.change(std::move(change), the_operator()).tokens, IsEmpty());
  EXPECT_THAT(node.latest()->tokens_of("user:bo"), IsEmpty());
}

}  // namespace
}  // namespace ambit::testing
