#include "planning/bounds/group_capacity.h"

namespace takt::planning {

GroupCapacity::GroupCapacity(const Problem& problem, std::span<const int> group,
                             std::span<const RequiredTask> tasks, std::size_t groups) {
  constexpr std::size_t kMaxLookUps = 500'000;  // For all groups together.
  std::vector<double> speeds(problem.machines());
  for (const RequiredTask& required : tasks) {
    const auto least = static_cast<double>(required.task->least_time);
    all_work_ += least;
    for (const auto [machine, time] : required.task->eligible)
      speeds[machine] = std::max(speeds[machine], time > 0 ? least / static_cast<double>(time) : 1);
  }
  Ticks time = std::ranges::min(tasks, {}, &RequiredTask::head).head;
  double work = 0;
  for (std::size_t left = kMaxLookUps / groups / group.size(); left > 0; --left) {
    Ticks next = kEndless;
    double rate = 0;
    for (const int machine : group) {
      const Availability& hours = problem.availability(machine);
      const bool is_free = problem.free(machine) <= time;
      const Time now{Duration(time)};
      next = std::min(next, is_free ? hours.next_change(now).micros() : problem.free(machine));
      if (is_free && hours.state_at(now) == Availability::State::up) rate += speeds[machine];
    }
    if (rate > 0) segments_.push_back({time, work, rate});
    work += rate * static_cast<double>(next - time);
    time = next;
    if (work >= all_work_ || time == kEndless) break;
  }
  // Beyond what was looked up, no machine pauses.
  segments_.push_back({time, work, static_cast<double>(group.size())});
}

Ticks GroupCapacity::time_for(double work) const {
  // Rounding must not push the end of the work over a pause.
  const double nearly = work * (1 - 1e-9) - 1;
  if (nearly <= 0) return 0;
  const Segment& segment =
      std::ranges::lower_bound(segments_, nearly, {}, &Segment::work_before)[-1];
  const double end =
      static_cast<double>(segment.from) + (work - segment.work_before) / segment.rate;
  return static_cast<Ticks>(std::min(end, static_cast<double>(kEndless)));
}

}  // namespace takt::planning
