#include "shop/uptime.h"

#include <fmt/core.h>

#include <algorithm>

#include "shop/text.h"

namespace takt {

Uptime::Uptime(const Scenario& scenario, MachineId machine)
    : scenario_(&scenario),
      machine_(machine),
      shifts_(&scenario.plant.machines[machine.index()].shifts),
      breakdowns_(scenario.plant.machines[machine.index()], scenario.names.machines[machine],
                  scenario.seed),
      stops_{{breakdowns_.next().down, {}}} {}

Duration Uptime::until(Time time) {
  if (time <= Time()) return time.since_zero();
  while (stops_.back().down.from < time) {
    if (stops_.size() > kMostBreakdowns) {
      throw InputError({}, fmt::format("machine {} breaks down over {} times before time {}; check "
                                       "that time, or a shorter schedule",
                                       quote(scenario_->names.machines[machine_]), kMostBreakdowns,
                                       format_time(time, scenario_->unit)));
    }
    const Duration lost = stops_.back().lost_before + shifts_->open_time(stops_.back().down);
    stops_.push_back({breakdowns_.next().down, lost});
  }
  const Stop& next =
      *std::ranges::partition_point(stops_, [&](const Stop& stop) { return stop.down.to < time; });
  return shifts_->open_time({Time(), std::min(time, next.down.from)}) - next.lost_before;
}

Time Uptime::latest_start(Duration work, Time end) {
  const Duration target = until(end) - work;
  Time late = end - work;
  if (until(late) == target) return late;
  Time early = Time() - work;
  while (late - early > Duration(1)) {
    const Time middle = early + (late - early) / 2;
    (until(middle) <= target ? early : late) = middle;
  }
  return early;
}

}  // namespace takt
