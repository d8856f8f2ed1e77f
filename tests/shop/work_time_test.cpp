#include "shop/work_time.h"

#include <gtest/gtest.h>

#include "support/minutes.h"

namespace takt {
namespace {

TEST(OperationWork, TheSetupComesFirstAndBothGoOnFromWhereTheyStopped) {
  OperationWork work{minutes(4), minutes(10)};
  EXPECT_EQ(work.advance(minutes(3)).processing, minutes(0));
  const OperationWork spent = work.advance(minutes(3));
  EXPECT_EQ(spent.setup, minutes(1));
  EXPECT_EQ(spent.processing, minutes(2));
  EXPECT_EQ(work.total(), minutes(8));
}

/// On shift from 0 to 60 and from 100 to 200. Stopped from 10 to 20, and from 50 to 110.
struct TwoShiftsAndTwoStops : testing::Test {
  Calendar calendar{WorkingWeek({{minute(0), minute(60)}, {minute(100), minute(200)}})};
  std::vector<Interval> stops{{minute(10), minute(20)}, {minute(50), minute(110)}};
  Availability availability{calendar, stops};
};

TEST_F(TwoShiftsAndTwoStops, AStopOutsideTheShiftsCountsAsOffShift) {
  using enum Availability::State;
  Time time;
  for (const auto& [state, until] :
       {std::pair(up, 10), std::pair(stopped, 20), std::pair(up, 50), std::pair(stopped, 60),
        std::pair(off_shift, 100), std::pair(stopped, 110), std::pair(up, 200)}) {
    EXPECT_EQ(availability.state_at(time), state) << time;
    time = availability.next_change(time);
    EXPECT_EQ(time, minute(until));
  }
}

TEST_F(TwoShiftsAndTwoStops, WorkPausesAndNoLostTimeCountsTwice) {
  EXPECT_EQ(availability.finish(minute(5), minutes(10)), minute(25));
  EXPECT_EQ(availability.finish(minute(15), minutes(10)), minute(30));
  EXPECT_EQ(availability.finish(minute(0), minutes(45)), minute(115));
}

TEST_F(TwoShiftsAndTwoStops, WorkThatEndsAsTheMachineStopsIsDone) {
  EXPECT_EQ(availability.finish(minute(0), minutes(10)), minute(10));
}

TEST_F(TwoShiftsAndTwoStops, WorkOfNoLengthStillWaitsForTheMachine) {
  EXPECT_EQ(availability.finish(minute(10), minutes(0)), minute(20));
}

TEST_F(TwoShiftsAndTwoStops, ASetupRunsBeforeTheJobArrivesOnlyIfItMay) {
  const OperationWork work{minutes(8), minutes(5)};
  EXPECT_EQ(availability.finish({minute(0), minute(30)}, work), minute(43));
  EXPECT_EQ(availability.finish({minute(0), minute(30), true}, work), minute(35));
  EXPECT_EQ(availability.finish({minute(25), minute(30), true}, work), minute(38));
}

TEST(Availability, WithNoShiftsOrStopsNothingPauses) {
  const Calendar always;
  const Availability availability(always);
  EXPECT_TRUE(availability.never_pauses());
  EXPECT_EQ(availability.next_change(minute(1)), kNever);
  EXPECT_EQ(availability.finish(minute(1), minutes(2)), minute(3));
}

}  // namespace
}  // namespace takt
