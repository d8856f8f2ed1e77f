#include "node/controllers/station_state.h"

#include <gtest/gtest.h>

#include "shop/text.h"

namespace takt {
namespace {

using mtconnect::DoneOn;
using StationPhase = StationState::Phase;

/// A station whose job has been offered, on a machine whose part count is 40.
class WatchedJob {
 public:
  WatchedJob(DoneOn done_on, std::int64_t quantity, const char* execution = "READY")
      : watch_{.done_on = done_on} {
    state.cursor.state = {.execution = {"e", execution}, .part_count = {"c", "40"}};
    state.offer({.id = 1, .order = "A", .quantity = quantity}, watch_);
    state.press("start", true);
  }

  /// Each word is a part count, a mode or an execution. After each, the state is stored and read.
  StationPhase after(std::string_view words) {
    for (const std::string_view word : split(words, ' ')) {
      mtconnect::MachineState& machine = state.cursor.state;
      (parse_integer(word) ? machine.part_count
       : word == "MANUAL"  ? machine.mode
                           : machine.execution)
          .value = word;
      state.observe({machine}, watch_);
      state = StationState::parse(state.text()).value();
    }
    return state.phase;
  }

  StationState state;

 private:
  WatchSettings watch_;
};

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
  station.offer({.id = 1}, std::nullopt);
  station.withdraw();
  EXPECT_FALSE(station.press("start", false));
  station.offer({.id = 2}, std::nullopt);
  EXPECT_FALSE(station.press("done", false));
  EXPECT_TRUE(station.press("start", false));
  station.withdraw();
  EXPECT_TRUE(station.press("done", false));
}

TEST(StationState, ReadsWhatTheFirstReleaseStored) {
  const auto stored =
      StationState::parse(R"({"down":true,"job":{"id":7,"order":"A"},"phase":"running"})");
  EXPECT_EQ(stored->reading(true).text(), "started 7, done 0, failed 0, state 11 (Held)");
  EXPECT_FALSE(StationState::parse(R"({"down":true,"job":null,"phase":"lost"})"));
}

}  // namespace
}  // namespace takt
