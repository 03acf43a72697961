#include "depotwise/server/jobs/memory_budget.hpp"

#include <gtest/gtest.h>

namespace depotwise::server {
namespace {

constexpr std::size_t mebibyte = 1 << 20;

Settings with_memory(std::size_t mebibytes, const char* role = "all") {
  return {.role = role, .limits = {.memory_mb = mebibytes}};
}

TEST(MemoryBudget, APartyAlwaysLeavesRoomForAnotherAndForItsOwnSmallRequests) {
  MemoryBudget budget(with_memory(1000));
  Holding first(budget, "a");
  Holding second(budget, "a");
  Holding other(budget, "b");
  EXPECT_FALSE(first.try_hold(501 * mebibyte));
  EXPECT_TRUE(first.try_hold(500 * mebibyte));
  EXPECT_FALSE(second.try_hold(9 * mebibyte));
  EXPECT_FALSE(other.try_hold(251 * mebibyte));
  EXPECT_TRUE(other.try_hold(250 * mebibyte));
  EXPECT_TRUE(second.try_hold(8 * mebibyte));
  EXPECT_TRUE(first.try_hold(499 * mebibyte));
  EXPECT_EQ(budget.held(), 757 * mebibyte);
}

TEST(MemoryBudget, JobsWaitOnlyForJobsAndInOrder) {
  MemoryBudget budget(with_memory(1000));
  Holding request(budget, "a");
  ASSERT_TRUE(request.try_hold(500 * mebibyte));
  Holding large(budget);
  Holding small(budget);
  {
    Holding running(budget);
    EXPECT_TRUE(running.try_hold(600 * mebibyte));
    EXPECT_TRUE(budget.overdrawn());
    EXPECT_FALSE(large.try_hold(700 * mebibyte));
    EXPECT_FALSE(small.try_hold(10 * mebibyte));
    running.hold(610 * mebibyte);
  }
  EXPECT_FALSE(budget.overdrawn());
  EXPECT_FALSE(small.try_hold(10 * mebibyte));
  EXPECT_TRUE(large.try_hold(700 * mebibyte));
  EXPECT_TRUE(small.try_hold(10 * mebibyte));
}

TEST(MemoryBudget, AJobThatGivesUpWaitingLetsTheNextIn) {
  MemoryBudget budget(with_memory(1000, "worker"));
  Holding running(budget);
  ASSERT_TRUE(running.try_hold(900 * mebibyte));
  EXPECT_FALSE(Holding(budget).try_hold(101 * mebibyte));
  EXPECT_TRUE(Holding(budget).try_hold(100 * mebibyte));
}

}  // namespace
}  // namespace depotwise::server
