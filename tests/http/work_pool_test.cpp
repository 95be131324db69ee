#include "http/work_pool.h"

#include <gmock/gmock.h>

#include <future>
#include <string>
#include <vector>

#include "http/message.h"

namespace ambit::http {
namespace {

Status status_of_submitting(WorkPool& pool, const std::string& owner) {
  try {
    pool.submit(owner, [] {});
    return Status::kOk;
  } catch (const Refusal& refusal) {
    return refusal.status();
  }
}

// Returns once all that was submitted to a pool with one thread has run.
void drain(WorkPool& pool) {
  std::promise<void> reached;
  pool.submit_regardless("", [&] { reached.set_value(); });
  reached.get_future().wait();
}

TEST(WorkPool, OneOwnerGetsHalfOfTheRoomAndTheRoomComesBack) {
  std::promise<void> release;
  WorkPool pool(1, 4);
  pool.submit("ana", [&] { release.get_future().wait(); });
  EXPECT_EQ(status_of_submitting(pool, "ana"), Status::kOk);
  EXPECT_EQ(status_of_submitting(pool, "ana"), Status::kTooManyRequests);
  EXPECT_EQ(status_of_submitting(pool, "bo"), Status::kOk);
  EXPECT_EQ(status_of_submitting(pool, "cy"), Status::kOk);
  EXPECT_EQ(status_of_submitting(pool, "di"), Status::kUnavailable);
  release.set_value();
  drain(pool);
  EXPECT_EQ(status_of_submitting(pool, "ana"), Status::kOk);
  EXPECT_EQ(status_of_submitting(pool, "ana"), Status::kOk);
}

TEST(WorkPool, OneThreadKeepsTheOrderAndOutlivesAJobThatThrows) {
  std::vector<int> order;
  WorkPool pool(1, 100);
  testing::internal::CaptureStderr();
  pool.submit("ana", [&] { order.push_back(1); });
  pool.submit("bo", [] { throw std::runtime_error("the cause"); });
  pool.submit("ana", [&] { order.push_back(2); });
  drain(pool);
  EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("the cause"));
  EXPECT_THAT(order, testing::ElementsAre(1, 2));
}

}  // namespace
}  // namespace ambit::http
