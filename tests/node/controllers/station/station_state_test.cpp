#include "node/controllers/station/station_state.h"

#include <gtest/gtest.h>

#include "formats/dates.h"
#include "shop/text.h"

namespace takt {
namespace {

using mtconnect::DoneOn;
using StationPhase = StationState::Phase;
using Action = Press::Action;

/// A time of the system clock, in minutes from 2026-03-02 08:00 UTC.
Time at(int minutes) {
  return Time(parse_date("2026-03-02 08:00").day_first->since_1970 + kMinute * minutes);
}

/// Returns whether the press was taken. The state is then stored and read.
bool press(StationState& state, Action action, int minute = 0, bool is_watched = false) {
  const bool is_taken = !state.press({action, state.job.id}, is_watched, at(minute));
  state = StationState::parse(state.text()).value();
  return is_taken;
}

/// A station whose job has been offered, on a machine whose part count is 40.
class WatchedJob {
 public:
  WatchedJob(DoneOn done_on, Quantity quantity, const char* execution = "READY")
      : watch_{.done_on = done_on} {
    state.cursor.state = {.execution = {"e", execution}, .part_count = {"c", "40"}};
    state.offer({.id = 1, .order = "A", .quantity = quantity}, watch_, at(0));
    press(state, Action::start, 0, true);
  }

  /// Each word is a part count, a mode or an execution. After each, the state is stored and read.
  StationPhase after(std::string_view words) {
    for (const std::string_view word : split(words, ' ')) {
      mtconnect::MachineState& machine = state.cursor.state;
      (parse_integer(word) ? machine.part_count
       : word == "MANUAL"  ? machine.mode
                           : machine.execution)
          .value = word;
      state.observe({machine}, watch_, at(0));
      state = StationState::parse(state.text()).value();
    }
    return state.phase;
  }

  StationState state;

 private:
  WatchSettings watch_;
};

TEST(ManualStation, KeepsTheWorkingTimeWhenTheClockIsSet) {
  StationState state;
  state.offer({.id = 1, .order = "A"}, std::nullopt, at(0));
  press(state, Action::start, 0);
  state.on_clock_step(kMinute * 600, at(605), {});
  EXPECT_EQ(state.work(at(607)).value().worked, kMinute * 7);
  state.on_clock_step(kMinute * -900, at(-293), {});
  EXPECT_EQ(state.work(at(-292)).value().since_start, kMinute * 8);

  // After a boot with a clock that is a day behind, the stored start is right as it is.
  const StationState restored = state;
  state.on_clock_step(kDay, at(-280), restored);
  EXPECT_EQ(state.work(at(-280)).value().worked, kMinute * 20);
}

TEST(WatchedStation, EndsAfterOneCompletedProgramForEachPiece) {
  WatchedJob job(DoneOn::program_completed, 2);
  EXPECT_EQ(job.after("41 PROGRAM_COMPLETED"), StationPhase::loaded);
  EXPECT_EQ(job.after("ACTIVE FEED_HOLD ACTIVE 43 PROGRAM_COMPLETED READY PROGRAM_COMPLETED"),
            StationPhase::running);
  EXPECT_EQ(job.after("ACTIVE PROGRAM_COMPLETED"), StationPhase::done);
}

TEST(WatchedStation, IgnoresAProgramFromBeforeTheOffer) {
  WatchedJob job(DoneOn::program_completed, 1, "ACTIVE");
  EXPECT_EQ(job.after("INTERRUPTED ACTIVE PROGRAM_COMPLETED"), StationPhase::loaded);
  EXPECT_EQ(job.after("ACTIVE PROGRAM_COMPLETED"), StationPhase::done);
}

TEST(WatchedStation, IgnoresACommandByHandAfterAStop) {
  WatchedJob job(DoneOn::program_completed, 1);
  EXPECT_EQ(job.after("ACTIVE STOPPED MANUAL ACTIVE PROGRAM_COMPLETED"), StationPhase::running);
  EXPECT_TRUE(job.state.counter.is_unsure());
}

TEST(WatchedStation, CountsPartsThroughAResetAndIgnoresAPreset) {
  WatchedJob job(DoneOn::part_count, 3, "ACTIVE");
  EXPECT_EQ(job.after("41 0 500 501"), StationPhase::running);
  EXPECT_EQ(job.after("502"), StationPhase::done);
}

TEST(WatchedStation, TakesMissedCyclesFromThePartCount) {
  WatchedJob job(DoneOn::program_completed, 3);
  EXPECT_EQ(job.after("UNAVAILABLE READY 42"), StationPhase::running);
  EXPECT_FALSE(job.state.counter.is_unsure());
  EXPECT_EQ(job.after("ACTIVE 43"), StationPhase::running);
  EXPECT_EQ(job.after("PROGRAM_COMPLETED"), StationPhase::done);
}

TEST(WatchedStation, EndsOnReadyOnlyIfToldSo) {
  EXPECT_EQ(WatchedJob(DoneOn::ready, 1).after("ACTIVE READY"), StationPhase::done);
  EXPECT_EQ(WatchedJob(DoneOn::program_completed, 1).after("ACTIVE READY"), StationPhase::running);
}

TEST(WatchedStation, LeavesTheEndToAPersonIfToldSoOrIfTheQuantityIsUnknown) {
  EXPECT_EQ(WatchedJob(DoneOn::button, 1).after("ACTIVE PROGRAM_COMPLETED"), StationPhase::running);
  EXPECT_EQ(WatchedJob(DoneOn::ready, 0).after("ACTIVE READY"), StationPhase::running);
}

TEST(StationState, AWithdrawnJobCannotBeStartedButARunningOneStays) {
  StationState station;
  station.offer({.id = 1}, std::nullopt, at(0));
  station.withdraw(at(0));
  EXPECT_FALSE(press(station, Action::start));
  EXPECT_EQ(station.work(at(0))->phase, WorkReport::Phase::shown);
  station.offer({.id = 2}, std::nullopt, at(0));
  EXPECT_FALSE(press(station, Action::done));
  EXPECT_TRUE(press(station, Action::start));
  station.withdraw(at(0));
  EXPECT_TRUE(press(station, Action::done));
}

TEST(StationState, RecallsAJobOnlyBeforeThePress) {
  StationState station;
  station.offer({.id = 1}, std::nullopt, at(0));
  station.recall();
  EXPECT_FALSE(press(station, Action::start));
  EXPECT_EQ(station.work(at(0))->phase, WorkReport::Phase::recalled);
  WatchedJob loaded(DoneOn::ready, 1);
  loaded.state.recall();
  EXPECT_EQ(loaded.state.work(at(0))->phase, WorkReport::Phase::running);
}

TEST(StationState, CountsNeitherTheWaitNorPausesNorStops) {
  StationState station;
  station.offer({.id = 1, .quantity = 5}, std::nullopt, at(0));
  for (const auto& [action, minute] : {std::pair(Action::start, 10),
                                       {Action::pause, 13},
                                       {Action::pause, 14},
                                       {Action::down, 15},
                                       {Action::resume, 20},
                                       {Action::up, 30},
                                       {Action::done, 34}})
    EXPECT_TRUE(press(station, action, minute));
  const WorkReport report = station.work(at(40)).value();
  EXPECT_EQ(report.worked, kMinute * 7);
  EXPECT_EQ(report.since_start, kMinute * 30);
  EXPECT_EQ(report.since_end, kMinute * 6);
  EXPECT_EQ(report.made, 5);
}

TEST(WatchedStation, CountsAFractionRoundedUpAndReportsItExactly) {
  WatchedJob job(DoneOn::ready, Quantity::nearest(1.5));
  EXPECT_EQ(job.after("ACTIVE READY"), StationPhase::running);
  EXPECT_EQ(job.after("ACTIVE READY"), StationPhase::done);
  EXPECT_EQ(job.state.work(at(0))->made, Quantity::nearest(1.5));
}

TEST(StationState, ReportsNoNegativeTimeAfterTheClockWasSetBack) {
  StationState station;
  station.offer({.id = 1}, std::nullopt, at(60));
  press(station, Action::start, 60);
  press(station, Action::done, 10);
  const WorkReport report = station.work(at(15)).value();
  EXPECT_EQ(report.worked, Duration());
  EXPECT_GE(report.since_start, report.since_end);
  EXPECT_FALSE(report.made);  // The job's quantity is not known.
}

TEST(WatchedStation, TakesTheMachinesTimesOnlyIfTheyCanBeTrue) {
  const WatchSettings watch{.starts_on_program = true};
  const auto report_after = [&](const char* start, const char* end) {
    StationState station;
    station.cursor.state.execution.value = "READY";
    station.offer({.id = 1, .quantity = 1}, watch, at(0));
    station.observe({{.execution = {"e", "ACTIVE"}}, start}, watch, at(30));
    station.observe({{.execution = {"e", "PROGRAM_COMPLETED"}}, end}, watch, at(40));
    return station.work(at(40)).value();
  };
  const WorkReport missed = report_after("2026-03-02T08:05:00.000000Z", "2026-03-02T08:12:00Z");
  EXPECT_EQ(missed.worked, kMinute * 7);
  EXPECT_EQ(missed.since_end, kMinute * 28);
  EXPECT_EQ(report_after("2026-03-02T07:05:00Z", "2026-03-02T09:12:00Z").worked, kMinute * 10);
}

TEST(StationState, ReadsWhatTheFirstReleaseStored) {
  auto stored =
      StationState::parse(R"({"down":true,"job":{"id":7,"order":"A"},"phase":"running"})");
  EXPECT_EQ(stored->reading(true).text(), "started 7, done 0, failed 0, state 11 (Held)");
  stored->upgrade(at(0));
  EXPECT_TRUE(press(*stored, Action::up));
  EXPECT_TRUE(press(*stored, Action::done, 5));
  EXPECT_TRUE(stored->work(at(5))->has_begun());
  EXPECT_EQ(stored->work(at(5))->worked, Duration());  // It is not known.
  EXPECT_FALSE(StationState::parse(R"({"down":true,"job":null,"phase":"lost"})"));
}

}  // namespace
}  // namespace takt
