#include "agents/dispatch/deadline_guard.h"

#include <gtest/gtest.h>

namespace takt::dispatch {
namespace {

DeadlineGuard guard_of(std::uint32_t machines, const std::vector<DeadlineGuard::Deadline>& jobs) {
  DeadlineGuard guard(machines);
  guard.reset(jobs.size() + 1);  // the last place is that of a job with no deadline
  for (const auto& job : jobs) guard.add(job);
  guard.compute();
  return guard;
}

TEST(DeadlineGuard, AJobMayGoFirstOnlyIfItFitsInTheOthersSlack) {
  const DeadlineGuard guard = guard_of(1, {{0, 10, 14}, {1, 5, 18}});
  EXPECT_TRUE(guard.may_go_first(0, 10));
  EXPECT_FALSE(guard.may_go_first(1, 5));  // the first would end at 15
  EXPECT_TRUE(guard.may_go_first(2, 3));
  EXPECT_FALSE(guard.may_go_first(2, 4));  // the second would end at 19
}

TEST(DeadlineGuard, MoreMachinesLeaveMoreRoom) {
  EXPECT_TRUE(guard_of(2, {{0, 10, 14}, {1, 5, 18}}).may_go_first(1, 5));
}

TEST(DeadlineGuard, ItGivesUpOneLongJobToKeepTwoShortOnes) {
  const DeadlineGuard guard = guard_of(1, {{0, 10, 10}, {1, 4, 11}, {2, 4, 12}});
  EXPECT_FALSE(guard.may_go_first(0, 10));
  EXPECT_TRUE(guard.may_go_first(1, 4));
}

TEST(DeadlineGuard, ItKeepsTheJobWhoseLatenessCostsMore) {
  const DeadlineGuard guard = guard_of(1, {{0, 10, 10, 9}, {1, 4, 11}, {2, 4, 12}});
  EXPECT_TRUE(guard.may_go_first(0, 10));
  EXPECT_FALSE(guard.may_go_first(1, 4));
}

}  // namespace
}  // namespace takt::dispatch
