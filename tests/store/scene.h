// A small model on a real store.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "service/node.h"
#include "store/test_store.h"

namespace ambit::testing {

inline admin::Caller the_operator() { return admin::Caller::the_operator(); }
inline admin::Caller as(std::string ref) { return {.ref = std::move(ref)}; }

// `user:root` administers all, `user:ana` administers `site:north`, and `user:bo` has nothing.
// There is `site:south` too, and `device:d1` is in the north.
void populate(service::Node& node);

model::Change change_of(std::string json);
model::Change put_device(std::string_view id, std::string_view site = "site:north");
model::Change put_token(std::string principal);
// By the operator.
service::Outcome operate(service::Node& node, std::string json);

bool is_stored(const Snapshot& snapshot, std::string_view ref);
// Every record, sorted.
std::vector<std::string> records_of(const Snapshot& snapshot);
// What `audit verify` finds.
std::vector<std::string> faults_in(const store::Location& location);
// The code of the Refusal that it throws, or `none`.
std::string refusal_of(const std::function<void()>& work);

// A populated node whose clock the test sets.
struct Scene : TestStore {
  explicit Scene(std::size_t rewind_edits = service::kRewindEdits);

  Time now = *parse_time("2030-01-01T00:00:00Z");
  service::Node node;
};

// NOLINTNEXTLINE(misc-multiple-inheritance): other tests need a Scene that is no fixture
class SceneTest : public ::testing::Test, protected Scene {};

}  // namespace ambit::testing
