// Attempts changes in the world of delegates.
#pragma once

#include "admin/delegates.h"
#include "admin/plan.h"
#include "admin/random_change.h"
#include "documents/change_reader.h"
#include "unit/loading.h"

namespace ambit::testing {

class Rights : public ::testing::Test {
 protected:
  // "done", or the refusal's code and what the audit log would say. `user` is empty for the
  // operator, and JSON has single quotes.
  std::string tries(const std::string& user, std::string json) {
    std::ranges::replace(json, '\'', '"');
    const admin::Caller caller =
        user.empty() ? admin::Caller::the_operator() : admin::Caller{"user:" + user};
    try {
      world_ =
          Snapshot(admin::plan(world_.state(), documents::read_change(json), caller, {kNow}).after);
      return "done";
    } catch (const admin::Refusal& refusal) {
      const std::string& attempt = refusal.details().attempt;
      return std::string(refusal.code()) + ": " + (attempt.empty() ? refusal.what() : attempt);
    }
  }
  std::string puts(const std::string& user, const std::string& records) {
    return tries(user, "{'put':{" + records + "}}");
  }
  std::string deletes(const std::string& user, const std::string& records) {
    return tries(user, "{'delete':{" + records + "}}");
  }
  void given(const std::string& records) { ASSERT_EQ(puts("", records), "done"); }
  bool allows(const char* subject, const char* action, const char* resource) const {
    return world_.check({subject, action, resource, {.time = kNow}}).allowed();
  }

 private:
  Snapshot world_ = load(kDelegates);
};

inline std::string grant(const std::string& to, const std::string& role, const std::string& at,
                         const std::string& more = "") {
  return "'grants':[{'to':'" + to + "','role':'" + role + "','at':'" + at + "'" + more + "}]";
}

inline std::string joins(const std::string& member, const std::string& group) {
  return "'memberships':[{'member':'" + member + "','group':'" + group + "'}]";
}

inline std::string moves(const std::string& id, const std::string& parent) {
  return "'entities':[{'id':'" + id + "','parent':'" + parent + "'}]";
}

}  // namespace ambit::testing
