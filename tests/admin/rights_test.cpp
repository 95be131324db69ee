// Ways around the promise that the plain rows of the table would leave open, and its finer points.

#include "admin/rights.h"

namespace ambit::testing {
namespace {

using ::testing::HasSubstr;

TEST_F(Rights, AnOptionCountsAlthoughItIsOff) {
  EXPECT_THAT(puts("sharer", grant("user:clerk", "reader", "site:north")),
              HasSubstr("assign `reader`"));
  given(grant("user:sharer", "opener", "tenant:a"));
  EXPECT_EQ(puts("sharer", grant("user:clerk", "reader", "site:north")), "done");
}

TEST_F(Rights, AConditionIsHandedOnWithWhatItLimits) {
  EXPECT_THAT(puts("sharer", grant("user:clerk", "opener", "site:north")),
              HasSubstr("assign `opener`"));
  EXPECT_EQ(puts("sharer", grant("user:clerk", "cautious", "site:north")), "done");
  EXPECT_THAT(puts("sharer", grant("user:clerk", "cautious", "site:south")),
              HasSubstr("assign `cautious`"));
}

TEST_F(Rights, WhatEndsIsHandedOnOnlyUntilThen) {
  EXPECT_THAT(puts("temp", grant("user:local", "opener", "site:north")),
              HasSubstr("past 2030-01-01T01:00:00Z"));
  EXPECT_EQ(
      puts("temp", grant("user:local", "opener", "site:north", ",'until':'2030-01-01T01:00:00Z'")),
      "done");
  EXPECT_THAT(puts("temp", joins("user:local", "team:crew")), HasSubstr("past 2030"));
  EXPECT_THAT(puts("temp", "'tokens':['user:local']"), HasSubstr("past 2030"));
  EXPECT_THAT(puts("temp", "'roles':{'r':{'owner':'site:north','includes':['opener']}}"),
              HasSubstr("with no end"));
  EXPECT_EQ(deletes("temp", grant("user:local", "people", "site:north")), "done");
}

TEST_F(Rights, ARoleIsHeldOnlyWithAllThatItAssigns) {
  given(grant("user:sharer", "lister", "site:south"));
  EXPECT_EQ(puts("sharer", grant("user:clerk", "lister", "site:south")), "done");
  EXPECT_THAT(puts("sharer", grant("user:clerk", "lister", "site:north")),
              HasSubstr("assign `lister`"));
}

TEST_F(Rights, ARoleForGroupsIsHeldAtTheOwnersGroups) {
  const auto role = [](const std::string& action) {
    return "'roles':{'r':{'owner':'tenant:a','permissions':[{'types':['pump'],'actions':['" +
           action + "'],'reach':'members'}]}}";
  };
  EXPECT_THAT(puts("sharer", role("open")), HasSubstr("holding `r`"));
  EXPECT_EQ(puts("sharer", role("read")), "done");
}

TEST_F(Rights, ARoleAndItsGrantInOneChangeAreJudgedAsTheyWillBe) {
  given("'roles':{'r':{'owner':'tenant:a'}}");
  given(
      "'roles':{'definer':{'permissions':[{'types':['tenant'],'actions':['manage_roles']}],'"
      "includes':['opener']}}," +
      grant("user:clerk", "definer", "tenant:a"));
  given(
      "'roles':{'granter':{'assigns':'held','permissions':[{'types':['tenant'],'actions':['grant']}"
      "]}}," +
      grant("user:clerk", "granter", "tenant:a"));
  EXPECT_THAT(
      puts("clerk", "'roles':{'r':{'includes':['mover']}}," + grant("user:clerk", "r", "tenant:a")),
      HasSubstr("forbidden"));
  EXPECT_EQ(puts("clerk",
                 "'roles':{'r':{'includes':['opener']}}," + grant("user:local", "r", "tenant:a")),
            "done");
}

TEST_F(Rights, ThePlatformCannotWidenARoleThatATenantUses) {
  const std::string widened =
      "'roles':{'r':{'owner':'platform:root','permissions':[{'types':['pump'],'actions':['open']}]}"
      "}";
  EXPECT_EQ(puts("staff", "'roles':{'r':{'owner':'platform:root'}}"), "done");
  EXPECT_EQ(puts("boss", grant("user:staff", "r", "tenant:a")), "done");
  EXPECT_THAT(puts("staff", widened), HasSubstr("holding `r` at `tenant:a`"));
  EXPECT_EQ(deletes("boss", grant("user:staff", "r", "tenant:a")), "done");
  EXPECT_EQ(puts("staff", widened), "done");
}

TEST_F(Rights, OnlyTheOperatorGivesDecideAtThePlatform) {
  const auto role = [](const std::string& action) {
    return "'roles':{'r':{'owner':'platform:root','permissions':[{'types':['platform'],'actions':["
           "'" +
           action + "']}]}}";
  };
  const auto refused = HasSubstr("passes every seal");
  given("'entities':[{'id':'user:other'}]");
  EXPECT_THAT(puts("staff", role("decide") + "," + grant("user:other", "r", "platform:root")),
              refused);
  EXPECT_EQ(puts("staff", role("read") + "," + grant("user:other", "r", "platform:root")), "done");
  EXPECT_THAT(puts("staff", role("decide")), refused);
  given(role("decide"));
  EXPECT_THAT(puts("staff", "'tokens':['user:other']"), refused);
  EXPECT_EQ(deletes("staff", grant("user:other", "r", "platform:root")), "done");
}

TEST_F(Rights, ALabelThatOpensAHoldingGrantTakesTheRightToThatGrant) {
  EXPECT_THAT(puts("sharer", grant("user:sharer", "member", "site:north")),
              HasSubstr("assign `opener` at `site:shed`"));
  EXPECT_EQ(puts("sharer", grant("user:sharer", "member", "site:south")), "done");
  EXPECT_EQ(puts("sharer",
                 "'roles':{'r':{'owner':'tenant:a'}}," + grant("user:sharer", "r", "site:north")),
            "done");
  EXPECT_THAT(puts("sharer", "'roles':{'r':{'includes':['member']}}"),
              HasSubstr("assign `opener`"));
}

TEST_F(Rights, ASupportRoleCannotBeGrantedNorIncluded) {
  EXPECT_THAT(puts("boss", grant("user:staff", "support", "tenant:a")),
              HasSubstr("support access"));
  EXPECT_THAT(puts("boss", "'roles':{'r':{'owner':'tenant:a','includes':['support']}}," +
                               grant("user:staff", "r", "tenant:a")),
              HasSubstr("support access"));
}

TEST_F(Rights, NoWayOutOfAGroupThatARuleDenies) {
  const auto needs_rules = HasSubstr("`manage_rules` on `site:south`");
  EXPECT_THAT(deletes("clerk", joins("user:clerk", "team:banned")), needs_rules);
  EXPECT_THAT(deletes("clerk", "'entities':['team:banned']"), needs_rules);
  EXPECT_THAT(puts("clerk", "'entities':[{'id':'team:banned','active':false}]"), needs_rules);
  EXPECT_THAT(puts("clerk", moves("team:banned", "site:north")), needs_rules);
  EXPECT_THAT(puts("clerk", moves("user:clerk", "site:north")), needs_rules);
  EXPECT_EQ(deletes("boss", joins("user:clerk", "team:banned")), "done");
  EXPECT_TRUE(allows("user:clerk", "read", "log:south"));
}

TEST_F(Rights, ARuleOnAnyGroupOfATypeGuardsItsGroups) {
  given(
      "'rules':[{'at':'site:north','effect':'deny','who':'user:*','outside':'team','actions':'all',"
      "'resource':'pump:*'}],"
      "'entities':[{'id':'site:north','ruled':['pump']},{'id':'team:empty','parent':'site:north'}"
      "]");
  EXPECT_THAT(puts("local", joins("user:local", "team:empty")), HasSubstr("`manage_rules`"));
  EXPECT_THAT(puts("local", "'entities':[{'id':'team:new','parent':'site:north','auto':true}]"),
              HasSubstr("`manage_rules`"));
  EXPECT_EQ(puts("local", "'entities':[{'id':'team:new','parent':'site:north'}]"), "done");
}

TEST_F(Rights, AGroupCannotBeMovedToMakeItsGrantsLookEntrusted) {
  EXPECT_THAT(puts("clerk", moves("team:crew", "site:shed")), HasSubstr("assign `opener`"));
  EXPECT_EQ(puts("boss", moves("team:crew", "site:shed")), "done");
}

TEST_F(Rights, AnAutomaticGroupStaysWhereItIs) {
  EXPECT_THAT(puts("fitter", moves("rack:all", "site:south")), HasSubstr("is automatic"));
}

TEST_F(Rights, AMoveThatGainsOnlyWhatIsBeneathTakesGrantToo) {
  EXPECT_THAT(puts("fitter", moves("pump:north", "site:shed")),
              HasSubstr("`grant` on `pump:north`"));
  EXPECT_THAT(puts("fitter", moves("pump:south", "site:north")),
              HasSubstr("`grant` on `pump:south`"));
  EXPECT_EQ(puts("fitter", moves("pump:north", "site:south")), "done");
}

TEST_F(Rights, AnAdminThroughAGroupIsSafeFromWhoeverManagesPeople) {
  for (const char* change :
       {"{'put':{'entities':[{'id':'user:boss','active':false}]}}",
        "{'delete':{'entities':['user:boss']}}",
        "{'put':{'entities':[{'id':'user:boss','attrs':{'email':'x@example.com'}}]}}",
        "{'put':{'tokens':['user:boss']}}", "{'delete':{'entities':['team:admins']}}",
        "{'put':{'entities':[{'id':'user:new','parent':'tenant:a','groups':['team:admins']}]}}"}) {
    EXPECT_THAT(tries("clerk", change), HasSubstr("assign `admin`")) << change;
  }
}

TEST_F(Rights, LimitsCountHoldersOfARoleThatIncludesTheLimitedOne) {
  EXPECT_EQ(puts("boss", "'roles':{'r':{'owner':'tenant:a','includes':['admin']}}," +
                             grant("user:clerk", "r", "tenant:a")),
            "done");
  EXPECT_EQ(puts("boss", joins("user:temp", "team:admins")), "done");
  EXPECT_THAT(puts("boss", grant("user:fitter", "r", "tenant:a")), HasSubstr("at most 3"));
  EXPECT_EQ(puts("boss", "'entities':[{'id':'user:temp','active':false}]," +
                             grant("user:fitter", "r", "tenant:a")),
            "done");
  EXPECT_THAT(puts("boss", "'entities':[{'id':'user:temp','active':true}]"),
              HasSubstr("at most 3"));
}

TEST_F(Rights, TheLastAdminStaysWhateverTheMeans) {
  const char* expiring =
      "{'put':{'grants':[{'to':'team:admins','role':'admin','at':'tenant:a',"
      "'until':'2031-01-01T00:00:00Z'}]}}";
  for (const char* change :
       {"{'delete':{'entities':['user:boss']}}", "{'delete':{'entities':['team:admins']}}",
        "{'put':{'entities':[{'id':'team:admins','active':false}]}}",
        "{'put':{'entities':[{'id':'user:boss','parent':'site:north'}]}}", expiring}) {
    EXPECT_THAT(tries("boss", change), HasSubstr("at least 1")) << change;
  }
}

TEST_F(Rights, WhatIsHiddenIsRefusedLikeWhatIsAbsent) {
  const auto refusal = [&](const std::string& user, const std::string& pump) {
    std::vector<std::string> codes;
    for (const std::string& records :
         {grant(user, "opener", "site:north"), grant("user:boss", "opener", pump),
          joins(user, "team:crew"), joins(pump, "rack:one"), moves("log:new", pump),
          "'entities':[{'id':'" + pump + "','name':'x'}]"}) {
      codes.push_back(puts("boss", records).substr(0, 9));
    }
    return codes;
  };
  EXPECT_THAT(refusal("user:rival", "pump:rival"), ::testing::Each("forbidden"));
  EXPECT_THAT(refusal("user:rivel", "pump:rivel"), ::testing::Each("forbidden"));
  given("'roles':{'secret':{'owner':'tenant:b'}}");
  EXPECT_THAT(puts("boss", grant("user:clerk", "secret", "tenant:a")),
              HasSubstr("no role `secret` that can be used"));
  EXPECT_THAT(puts("boss", grant("user:clerk", "secrit", "tenant:a")),
              HasSubstr("no role `secrit` that can be used"));
}

TEST_F(Rights, AppointingGivesTheAdminRoleToNewPeopleAndNothingElse) {
  const std::string tenant =
      "'entities':[{'id':'tenant:c'},{'id':'user:first','parent':'tenant:c'}],";
  EXPECT_THAT(puts("staff", tenant + grant("user:staff", "admin", "tenant:c")),
              HasSubstr("forbidden"));
  EXPECT_THAT(puts("staff", tenant + grant("user:first", "opener", "tenant:c")),
              HasSubstr("forbidden"));
  EXPECT_EQ(puts("staff", tenant + grant("user:first", "admin", "tenant:c")), "done");
  EXPECT_THAT(puts("staff", moves("user:second", "tenant:c")), HasSubstr("forbidden"));
}

TEST_F(Rights, ARuleThatSaysAllCoversAnActionAddedLater) {
  given("'types':{'log':{'actions':['export']}}");
  EXPECT_TRUE(allows("user:boss", "export", "log:south"));
  given(joins("user:boss", "team:banned"));
  EXPECT_FALSE(allows("user:boss", "export", "log:south"));
}

TEST_F(Rights, AChangeHasAtMostAHundredRoles) {
  const auto roles = [](int count) {
    std::string text = "'roles':{'r':{'owner':'tenant:a'}";
    while (--count > 0)
      text.append(",'r").append(std::to_string(count)).append("':{'owner':'tenant:a'}");
    return text + "}";
  };
  EXPECT_THAT(puts("boss", roles(101)), HasSubstr("101 roles, and the limit is 100"));
  EXPECT_EQ(puts("boss", roles(100)), "done");
}

TEST_F(Rights, AMoveCannotMakeACycle) {
  EXPECT_THAT(puts("boss", moves("site:north", "site:shed")), HasSubstr("cycle"));
  EXPECT_THAT(
      puts("boss",
           "'entities':[{'id':'site:x','parent':'site:y'},{'id':'site:y','parent':'site:x'}]"),
      HasSubstr("beneath itself"));
}

}  // namespace
}  // namespace ambit::testing
