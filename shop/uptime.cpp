#include "shop/uptime.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "shop/text.h"

namespace takt {

Uptime::Uptime(const Scenario& scenario, MachineId machine)
    : scenario_(&scenario),
      machine_(machine),
      closures_(scenario.plant.holidays),
      breakdowns_(scenario.plant.machines[machine.index()], scenario.names.machines[machine],
                  scenario.seed),
      breakdown_(breakdowns_.next().down) {
  const Machine& description = scenario.plant.machines[machine.index()];
  shifts_ = Calendar(description.shifts.week(), description.shifts.clock_changes());
  closures_.insert(closures_.end(), description.maintenance.begin(), description.maintenance.end());
  std::ranges::sort(closures_, std::greater(), &Interval::from);
  stops_.push_back({next_stop(Time()), {}});
}

Interval Uptime::next_stop(Time after) {
  Interval stop = breakdown_;
  if (!closures_.empty() && closures_.back().from < stop.from) {
    stop = closures_.back();
    closures_.pop_back();
  } else {
    breakdown_ = breakdowns_.next().down;
  }
  return {std::max(stop.from, after), std::max(stop.to, after)};
}

Duration Uptime::uptime_until(Time time) {
  if (time <= Time()) return time.since_zero();
  while (stops_.back().down.from < time) {
    if (stops_.size() > kMaxBreakdowns) {
      throw InputError({}, fmt::format("machine {} breaks down over {} times before time {}; "
                                       "correct that time, or check a shorter schedule",
                                       quote(scenario_->names.machines[machine_]), kMaxBreakdowns,
                                       format_time(time, scenario_->unit)));
    }
    const Duration lost = stops_.back().lost_before + shifts_.open_time(stops_.back().down);
    stops_.push_back({next_stop(stops_.back().down.to), lost});
  }
  const Stop& next =
      *std::ranges::partition_point(stops_, [&](const Stop& stop) { return stop.down.to < time; });
  return shifts_.open_time({Time(), std::min(time, next.down.from)}) - next.lost_before;
}

Time Uptime::latest_start(Duration work, Time end) {
  const Duration target = uptime_until(end) - work;
  Time late = end - work;
  if (uptime_until(late) == target) return late;
  Time early = Time() - work;
  while (late - early > Duration(1)) {
    const Time middle = early + (late - early) / 2;
    (uptime_until(middle) <= target ? early : late) = middle;
  }
  return early;
}

}  // namespace takt
