#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/dates.h"
#include "formats/scenario/shifts.h"
#include "formats/values.h"
#include "formats/zone.h"
#include "report/readable.h"
#include "study/import/plant_model.h"
#include "study/import/shift_inference.h"

namespace takt {
namespace {

std::vector<MachineActivity> activity_on_wall_clock(const PlantModel& model) {
  const auto wall = [&](Time time) {
    return Time(wall_clock_at(time.since_zero(), model.time_zone));
  };
  std::vector<MachineActivity> machines(model.machines.size());
  for (const PlantModel::Step& step : model.steps) {
    MachineActivity& machine = machines[step.machine];
    machine.stage = step.stage;
    const ProductionLog::Operation& operation = *step.operation;
    if (operation.is_start_recorded && operation.is_end_recorded) {
      for (const Interval& period : operation.periods)
        machine.periods.push_back(
            {wall(period.from), std::max(wall(period.from), wall(period.to))});
    } else if (operation.is_start_recorded) {
      machine.instants.push_back(wall(operation.span().from));
    } else if (operation.is_end_recorded) {
      machine.instants.push_back(wall(operation.span().to) - Duration(1));
    }
  }
  return machines;
}

Duration midnight_before(Time wall) {
  return kDay * static_cast<std::int64_t>(std::floor(wall.since_zero() / kDay));
}

/// The number of starts and ends on each day that has some.
std::map<Duration, int> events_by_day(const std::vector<MachineActivity>& machines) {
  std::map<Duration, int> days;
  for (const MachineActivity& machine : machines) {
    for (const Interval& period : machine.periods) {
      ++days[midnight_before(period.from)];
      ++days[midnight_before(std::max(period.from, period.to - Duration(1)))];
    }
    for (const Time instant : machine.instants) ++days[midnight_before(instant)];
  }
  return days;
}

/// Whether the log is too thin or too coarse to show shifts: it has few days, or only dates.
bool shows_no_hours(const std::vector<MachineActivity>& machines, std::size_t days) {
  constexpr std::size_t kMinDays = 3;
  const auto is_timed = [](Time time) { return time.since_zero() != midnight_before(time); };
  return days < kMinDays ||
         std::ranges::none_of(
             machines,
             [&](const MachineActivity& machine) {
               return std::ranges::any_of(machine.periods, is_timed, &Interval::from) ||
                      std::ranges::any_of(machine.instants, [&](Time instant) {
                        return is_timed(instant) && is_timed(instant + Duration(1));
                      });
             });
}

/// A holiday is a day without work, between busy days, whose day of the week is usually busy.
std::vector<Duration> infer_holidays(const std::map<Duration, int>& days) {
  constexpr int kBusyDay = 10;
  constexpr Duration kLongestClosure = kWeek * 5;
  const auto weekday = [](Duration day) {
    return static_cast<std::size_t>(std::llround(day / kDay) % 7 + 7) % 7;
  };
  if (days.empty()) return {};
  std::array<double, 7> busy_days{};
  for (const auto& [day, events] : days) busy_days.at(weekday(day)) += events >= kBusyDay ? 1 : 0;
  const double usual = 0.5 * std::ranges::max(busy_days);
  std::vector<Duration> holidays;
  std::optional<Duration> last_busy;
  for (const auto& [day, events] : days) {
    if (events < kBusyDay) continue;
    for (Duration quiet = last_busy.value_or(day) + kDay;
         quiet < day && day - *last_busy <= kLongestClosure; quiet += kDay) {
      if (!days.contains(quiet) && busy_days.at(weekday(quiet)) >= usual) holidays.push_back(quiet);
    }
    last_busy = day;
  }
  return holidays;
}

WorkingWeek week_of(const std::vector<std::string>& shifts, Duration start) {
  if (shifts.empty()) return {};
  DocumentNode list{DocumentNode::Kind::list, {"--shifts"}};
  for (const std::string& shift : shifts) list.add("", shift);
  return read_shifts(list, start);
}

/// The part of `period` that was work. Work may start a little before a shift, or end a little
/// after it, and then counts in full. A longer time off shift at either end was a pause.
Duration work_within(Interval period, const Calendar& calendar) {
  constexpr Duration kLongestOvertime = kHour * 4;
  const Duration on_shift = calendar.open_time(period);
  if (on_shift == Duration()) return period.length();
  const Duration before =
      calendar.is_open(period.from) ? Duration() : calendar.next_change(period.from) - period.from;
  const Duration after = period.to - calendar.finish(period.from, on_shift);
  return on_shift + (before <= kLongestOvertime ? before : Duration()) +
         (after <= kLongestOvertime ? after : Duration());
}

void set_work(PlantModel& model) {
  constexpr double kMaxOvertimeShare = 0.1;
  Duration paused;
  std::int64_t paused_steps = 0;
  std::vector<std::string> with_overtime;
  for (const PlantModel::Machine& machine : model.machines) {
    double work = 0;
    double overtime = 0;
    for (const std::size_t index : machine.steps) {
      PlantModel::Step& step = model.steps[index];
      Duration logged;
      Duration on_shift;
      for (const Interval& each : step.operation->periods) {
        const Interval period{model.time_of(each.from), model.time_of(each.to)};
        logged += period.length();
        on_shift += machine.calendar.open_time(period);
        step.work += work_within(period, machine.calendar);
      }
      if (step.operation->stated_work) {
        step.work = *step.operation->stated_work;
        continue;
      }
      work += step.work.real();
      overtime += (step.work - on_shift).real();
      paused = std::min(paused + (logged - step.work), kLongestTime);
      paused_steps += logged > step.work ? 1 : 0;
    }
    if (overtime > kMaxOvertimeShare * work) with_overtime.push_back(machine.name);
  }
  if (paused_steps > 0)
    model.notes.push_back(fmt::format("{} off shift is taken out of {}", minutes_or_hours(paused),
                                      count_with_noun(paused_steps, "operation")));
  if (!with_overtime.empty())
    model.doubts.push_back(fmt::format(
        "over a tenth of the work of {} is outside the shifts; give the shifts with --shifts",
        some_names(with_overtime)));
}

/// Without shifts, a night within an operation counts as work. That is doubtful unless the log
/// shows that people start and end work at night.
void doubt_nights(const std::vector<MachineActivity>& unshifted, PlantModel& model) {
  constexpr Duration kNightEnds = kHour * 5;
  const auto is_at_night = [&](Time time) {
    const Duration hour = time.since_zero() - midnight_before(time);
    return hour > Duration() && hour < kNightEnds;
  };
  std::int64_t count = 0;
  for (const MachineActivity& machine : unshifted) {
    for (const auto [from, to] : machine.periods) {
      if (is_at_night(from) || is_at_night(to)) return;
      count += to.since_zero() > midnight_before(from) + kDay + kNightEnds ? 1 : 0;
    }
  }
  if (count > 0)
    model.doubts.push_back(fmt::format(
        "{} ran through a night, which counts as work; give the shifts, as in --shifts 'mon-fri "
        "08:00-16:00', or --shifts none",
        count_with_noun(count, "operation")));
}

void note_shifts(const std::map<std::vector<std::string>, std::vector<std::string>>& inferred,
                 PlantModel& model) {
  for (const auto& [shifts, names] : inferred) {
    const std::string machines = names.size() == model.machines.size() && names.size() > 1
                                     ? "all machines"
                                     : some_names(names);
    model.notes.push_back(
        shifts.empty()
            ? fmt::format("assumed: always on shift, as the log shows no regular time off: {}; "
                          "--shifts gives the shifts",
                          machines)
            : fmt::format("inferred: shifts of {} for {}", fmt::join(shifts, " and "), machines));
  }
  if (model.holidays.empty()) return;
  std::vector<std::string> dates;
  dates.reserve(model.holidays.size());
  for (const Duration day : model.holidays) dates.push_back(format_date(Date{day}));
  model.notes.push_back("inferred: holidays, as no machine worked on " + some_names(dates));
}

void check_named_machines(const PlantModel& model, const ImportOptions& options) {
  std::vector<std::string> names(model.machines.size());
  std::ranges::transform(model.machines, names.begin(), &PlantModel::Machine::name);
  for (const auto& [name, shifts] : options.shifts) {
    if (!name.empty() && std::ranges::count(names, name) == 0)
      throw unknown_name({"--shifts"}, "machine", name, names);
  }
}

}  // namespace

void infer_calendars(PlantModel& model, const ImportOptions& options) {
  check_named_machines(model, options);
  const std::vector<MachineActivity> activity = activity_on_wall_clock(model);
  const std::map<Duration, int> days = events_by_day(activity);
  const std::vector<WeekPattern> patterns =
      shows_no_hours(activity, days.size())
          ? std::vector(activity.size(), ~WeekPattern())
          : infer_shifts(activity,
                         {Time(wall_clock_after(model.start, model.steps.front().span.from,
                                                model.time_zone)),
                          Time(wall_clock_after(model.start, model.end, model.time_zone))});

  std::map<std::vector<std::string>, std::vector<std::string>> inferred;
  std::vector<MachineActivity> unshifted;
  bool has_shifts = false;
  for (std::size_t i = 0; i < model.machines.size(); ++i) {
    PlantModel::Machine& machine = model.machines[i];
    auto given = options.shifts.find(machine.name);
    if (given == options.shifts.end()) given = options.shifts.find("");
    machine.shifts = given == options.shifts.end() ? shifts_text(patterns[i]) : given->second;
    if (given == options.shifts.end()) inferred[machine.shifts].push_back(machine.name);
    if (given == options.shifts.end() && machine.shifts.empty()) unshifted.push_back(activity[i]);
    has_shifts = has_shifts || !machine.shifts.empty();
  }
  if (has_shifts) model.holidays = infer_holidays(days);

  std::vector<Interval> closures;
  const auto instant = [&](Duration wall) {
    return model.time_of(Time(utc_at(wall, model.time_zone).utc));
  };
  closures.reserve(model.holidays.size());
  for (const Duration day : model.holidays) closures.push_back({instant(day), instant(day + kDay)});
  const std::vector<ClockChange> changes = clock_changes_after(model.start, model.time_zone);
  for (PlantModel::Machine& machine : model.machines)
    machine.calendar = Calendar(week_of(machine.shifts, model.start), changes, closures);
  note_shifts(inferred, model);
  doubt_nights(unshifted, model);
  set_work(model);
}

}  // namespace takt
