#include "agents/machine/operation_timer.h"

#include <gtest/gtest.h>

namespace takt {
namespace {

TEST(OperationTimer, LeavesOutTheTimeForWhichItIsPaused) {
  const Calendar always;
  OperationTimer timer{.since = Time()};
  timer.set_running(false, Time() + kMinute, always);
  EXPECT_EQ(timer.elapsed(Time() + kMinute * 50, always), kMinute);
  timer.set_running(true, Time() + kMinute * 50, always);
  EXPECT_EQ(timer.elapsed(Time() + kMinute * 52, always), kMinute * 3);
}

TEST(OperationTimer, AnOverrunExceedsBothTheFactorAndTheLeastDelay) {
  EXPECT_FALSE(OperationTimer::is_overrun(kMinute * 2, kMinute, 2));
  EXPECT_TRUE(OperationTimer::is_overrun(kMinute * 2 + kSecond, kMinute, 2));
  EXPECT_FALSE(OperationTimer::is_overrun(kSecond * 11, kSecond, 2));
  EXPECT_TRUE(OperationTimer::is_overrun(kSecond * 12, kSecond, 2));
}

}  // namespace
}  // namespace takt
