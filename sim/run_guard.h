#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "engine/event_scheduler.h"
#include "engine/simulated_machine.h"
#include "report/run_recorder.h"
#include "shop/run_limits.h"

namespace takt {

/// Watches a run for events that bring it no nearer to its end: changes of shift, breakdowns and
/// repeated messages. It lets the machines skip the middle of a very long time with an empty floor,
/// and it refuses a run that passes a limit of shop/run_limits.h, or is sure to.
class RunGuard {
 public:
  /// The parts of the run, which must outlive the guard.
  struct Run {
    const Scenario* scenario = nullptr;
    const EventScheduler* scheduler = nullptr;
    const RunRecorder* recorder = nullptr;
    std::deque<SimulatedMachine>* machines = nullptr;
    bool keeps_rows = false;
  };

  explicit RunGuard(Run run) : run_(run) {}

  /// Call this between two instants, whenever a few hundred more have passed. It throws
  /// `InputError`.
  void check(std::int64_t instants);

 private:
  void skip_idle_time();
  /// Measures what the last stretch of idle instants has achieved, and whether the credit is enough
  /// at that rate.
  bool is_hopeless();
  InputError refusal() const;

  Run run_;
  std::int64_t credit_ = kMaxIdleInstants;
  /// The arrivals and the finished operations so far.
  std::int64_t progress_ = 0;
  /// From this time on, it is worth checking whether time can be skipped.
  Time next_skip_;

  std::int64_t stretch_instants_ = 0;
  int hopeless_stretches_ = 0;
  Time stretch_start_;
  /// By machine, at the start of the stretch. It is empty if that was not measured.
  std::vector<Duration> work_left_;
};

}  // namespace takt
