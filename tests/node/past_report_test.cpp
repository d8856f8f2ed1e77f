// How a machine's events become its attempts, its outages and the shares of its time.

#include <gtest/gtest.h>

#include "node/api/past_report_machine.h"
#include "node/api/snapshot_plant.h"

namespace takt {
namespace {

using Type = HistoryEvent::Type;

Time hour(double hours) {
  return Time(kHour.scaled(hours));
}

/// A machine that works from 06:00 to 14:00, in a period of two days from midnight.
class MachinesPast : public testing::Test {
 protected:
  void note(Type type, double at, std::optional<Interval> window = {}) {
    const HistoryEvent event{
        .type = type, .time = hour(at), .order_id = "A", .operation = "cut", .window = window};
    history.note_condition(event);
    history.note_work(event, StageId(0));
  }

  /// Ends an attempt that was planned for three hours, of which one is its setup.
  void finish(double started, double at, double measured) {
    history.note_work({.type = Type::operation_finished,
                       .time = hour(at),
                       .order_id = "A",
                       .operation = "cut",
                       .times = {{hour(started), kHour, kHour * 2, kHour.scaled(measured)}}},
                      StageId(0));
  }

  /// The hours of working, setup, down, off shift and idle.
  std::vector<double> shares() {
    const Scenario plant = parse_plant(
        "start: 2026-03-02 00:00\nstages: {cut: saw}\nmachines: {saw: {shifts: 06:00-14:00}}");
    const auto [working, setup, down, off_shift, idle] =
        history.finish(plant.plant.machines[0].shifts, record, period);
    return {working / kHour, setup / kHour, down / kHour, off_shift / kHour, idle / kHour};
  }

 public:
  MachineHistory history{MachineId(0), hour(0)};
  PastPeriod period{{hour(0), hour(48)}};
  RunRecord record;
};

using Hours = std::vector<double>;

TEST_F(MachinesPast, WorkThatBeganAndEndedOnShiftRestedOvernight) {
  finish(13.5, 33, 19.5);
  EXPECT_EQ(shares(), (Hours{2.5, 1, 0, 32, 12.5}));
  EXPECT_EQ(period.attempts.at(0).actual, kHour.scaled(3.5));
  EXPECT_EQ(record.schedule.at(0).start, hour(30.5));
}

TEST_F(MachinesPast, ANightThatTheControllerReportedIsLeftOutOnlyOnce) {
  finish(13.5, 33, 3.5);
  EXPECT_EQ(shares(), (Hours{2.5, 1, 0, 32, 12.5}));
  EXPECT_EQ(period.attempts.at(0).actual, kHour.scaled(3.5));
}

TEST_F(MachinesPast, WorkThatEndedAfterTheShiftWasOvertime) {
  finish(12, 16, 4);
  EXPECT_EQ(shares(), (Hours{3, 1, 0, 30, 14}));
  EXPECT_EQ(period.attempts.at(0).actual, kHour * 4);
}

TEST_F(MachinesPast, PausesAreIdleAndBreakdownsAreDown) {
  note(Type::operation_started, 6);
  note(Type::operation_paused, 8);
  note(Type::operation_resumed, 9);
  note(Type::machine_down, 13);
  note(Type::machine_up, 31);
  finish(6, 32, 7);
  EXPECT_EQ(shares(), (Hours{6, 1, 2, 32, 7}));
  EXPECT_EQ(period.attempts.at(0).actual, kHour * 7);
  EXPECT_EQ(record.schedule.size(), 1U);
}

TEST_F(MachinesPast, MaintenanceCountsUntilItIsCancelled) {
  note(Type::maintenance_planned, 1, Interval{hour(7), hour(12)});
  note(Type::maintenance_planned, 1, Interval{hour(31), hour(35)});
  note(Type::maintenance_cancelled, 9, Interval{hour(9), hour(12)});
  note(Type::maintenance_cancelled, 10, Interval{hour(31), hour(35)});
  note(Type::machine_drained, 37);
  EXPECT_EQ(shares(), (Hours{0, 0, 0, 35, 13}));
  ASSERT_EQ(period.out_of_use.size(), 2U);
  EXPECT_EQ(period.out_of_use[0].interval, (Interval{hour(7), hour(9)}));
}

TEST_F(MachinesPast, AnAttemptWithNoEndStopsAtItsFence) {
  note(Type::operation_started, 7);
  note(Type::machine_fenced, 10);
  EXPECT_EQ(shares(), (Hours{3, 0, 0, 32, 13}));
  EXPECT_EQ(record.schedule.at(0).outcome, ScheduledOperation::Outcome::unfinished);
  EXPECT_TRUE(period.attempts.empty());
}

}  // namespace
}  // namespace takt
