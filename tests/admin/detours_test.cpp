// What a caller may not do directly, they may not do by way of a holding, a move or a time limit.

#include "admin/rights.h"

namespace ambit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr const char* kSoon = ",'until':'2030-01-01T01:00:00Z'";

std::string denies(const std::string& who, const std::string& at, const std::string& more = "") {
  return "'rules':[{'effect':'deny','actions':'all','resource':'log:*','who':'" + who + "','at':'" +
         at + "'" + more + "}]";
}

TEST_F(Rights, ARuleCannotTieTheHandsOfAnotherBranch) {
  given(grant("user:local", "ruler", "site:north"));
  EXPECT_THAT(puts("local", denies("site:south", "site:north", ",'holding':'reader'")),
              HasSubstr("`grant` on `site:south`"));
  EXPECT_EQ(puts("local", denies("site:shed", "site:north", ",'holding':'reader'")), "done");
  EXPECT_EQ(puts("boss", denies("site:south", "site:north", ",'holding':'reader'")), "done");

  given("'types':{'team':{'parents':['platform','tenant','site']}},'entities':[{'id':'team:hq'}]");
  EXPECT_THAT(puts("boss", denies("team:hq", "tenant:a")), HasSubstr("`add_member` on `team:hq`"));
}

TEST_F(Rights, WhatComesByHoldingARoleEndsWithThatRole) {
  given(grant("site:south", "admin2", "site:south", ",'holding':'member'") +
        ",'roles':{'admin2':{'assigns':'held','permissions':[{'types':'all','actions':'all'}]}}");
  given(grant("user:fitter", "member", "site:south", kSoon));
  EXPECT_THAT(puts("fitter", grant("user:fitter", "opener", "site:south")), HasSubstr("past 2030"));
  EXPECT_EQ(puts("fitter", grant("user:fitter", "opener", "site:south", kSoon)), "done");
}

TEST_F(Rights, TheHoldersOfARoleThatEveryoneHasAreAWildcard) {
  const std::string holders = grant("tenant:a", "opener", "site:north", ",'holding':'member'");
  given(grant("anyone", "member", "tenant:a"));
  EXPECT_THAT(puts("boss", holders), HasSubstr("`administer`"));
  ASSERT_EQ(deletes("", grant("anyone", "member", "tenant:a")), "done");
  EXPECT_EQ(puts("boss", holders), "done");
}

TEST_F(Rights, AMoveShedsNoDenyRule) {
  given("'entities':[{'id':'user:walker','parent':'tenant:a'}]," +
        grant("user:walker", "people", "tenant:a") + "," + denies("user:walker", "site:south"));
  EXPECT_THAT(puts("walker", moves("user:walker", "site:north")),
              HasSubstr("`manage_rules` on `site:south`"));
  EXPECT_EQ(puts("boss", moves("user:walker", "site:north")), "done");
}

TEST_F(Rights, SuspendingWhatIsAboveLiftsNoDenyRule) {
  given(denies("site:shed", "site:south", ",'holding':'member'"));
  EXPECT_THAT(puts("fitter", "'entities':[{'id':'site:north','active':false}]"),
              HasSubstr("`manage_rules` on `site:south`"));
  EXPECT_THAT(tries("fitter", "{'delete':{'entities':['site:north']},'cascade':true}"),
              HasSubstr("`manage_rules` on `site:south`"));
}

TEST_F(Rights, CredentialsTakeTheGrantsOfAutomaticGroupsToo) {
  given(moves("user:inside", "site:shed"));
  EXPECT_THAT(puts("clerk", "'tokens':['user:inside']"), HasSubstr("assign `reader`"));
  EXPECT_EQ(puts("boss", "'tokens':['user:inside']"), "done");
}

TEST_F(Rights, AnAdministratorForAWhileKeepsNothingForLonger) {
  given(grant("user:temp", "opener", "rack:one"));
  EXPECT_THAT(puts("temp", joins("pump:north", "rack:one")), HasSubstr("`grant` on it past 2030"));
  given(grant("user:temp", "admin", "site:shed"));
  EXPECT_THAT(puts("temp", moves("pump:north", "site:shed")), HasSubstr("`grant` on it past 2030"));

  given(
      "'entities':[{'id':'user:stand-in','parent':'site:north'},"
      "{'id':'team:guests','parent':'site:north'}]," +
      grant("team:guests", "reader", "site:south"));
  given(grant("user:stand-in", "people", "site:north", kSoon));
  EXPECT_THAT(puts("stand-in", joins("user:stand-in", "team:guests")),
              HasSubstr("`add_member` on it past 2030"));
  EXPECT_EQ(puts("local", joins("user:local", "team:guests")), "done");
}

TEST_F(Rights, NoMessageTurnsAnotherTenantsEmailIntoARef) {
  given("'entities':[{'id':'user:rival','attrs':{'email':'r@b.example'}}]");
  const std::string record = "{'to':'r@b.example','role':'reader','at':'tenant:b'}";
  const std::string twice = "'grants':[" + record + "," + record + "]";
  for (const std::string& answer :
       {puts("boss", grant("r@b.example", "reader", "site:north")),
        deletes("boss", grant("r@b.example", "reader", "site:north")),
        deletes("boss", joins("r@b.example", "team:crew")), deletes("boss", twice)}) {
    EXPECT_THAT(answer, Not(HasSubstr("user:rival")));
  }
  EXPECT_THAT(puts("rival",
                   "'grants':[" + record + ",{'to':'user:rival','role':'reader','at':'tenant:b'}]"),
              HasSubstr("invalid_change"));
}

TEST_F(Rights, ACustomRoleNeverBringsSupportOrBecomesBuiltIn) {
  ASSERT_EQ(puts("boss", "'roles':{'x':{'owner':'tenant:a'}}"), "done");
  EXPECT_THAT(puts("boss", "'roles':{'x':{'includes':['support']}}"), HasSubstr("only source"));
  EXPECT_THAT(puts("boss", "'roles':{'x':{'options':['support']}}"), HasSubstr("only source"));
  EXPECT_THAT(puts("", "'roles':{'x':{'owner':null}}"), HasSubstr("a custom role of `tenant:a`"));
}

TEST_F(Rights, ARightGuessOfAHiddenFieldIsRefusedLikeAWrongOne) {
  given("'types':{'pump':{'attrs':{'state':'string','plan':{'kind':'string','protected':true}}}}");
  const auto guesses = [&](const std::string& fields) {
    return puts("staff", "'entities':[{'id':'pump:north'," + fields + "}]").substr(0, 9);
  };
  EXPECT_EQ(guesses("'attrs':{'plan':null,'state':'a'}"), "forbidden");
  EXPECT_EQ(guesses("'attrs':{'plan':null,'state':'b'}"), "forbidden");
  EXPECT_EQ(guesses("'attrs':{'plan':null},'parent':'site:north'"), "forbidden");
  EXPECT_EQ(guesses("'attrs':{'plan':'gold'}"), "done");
}

}  // namespace
}  // namespace ambit::testing
