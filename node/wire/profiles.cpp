#include <utility>

#include "node/wire/distributions.h"
#include "node/wire/settings.h"
#include "node/wire/values.h"

namespace takt::wire {
namespace {

Calendar read_calendar(const v1::MachineProfile& in) {
  std::vector<Interval> shifts;
  for (const v1::MachineProfile::Shift& shift : in.shifts()) {
    require(0 <= shift.start() && shift.start() < shift.end() && shift.end() <= kWeek.micros(),
            "the shift from {} to {} is empty, or outside the week", shift.start(), shift.end());
    shifts.push_back({read_time(shift.start()), read_time(shift.end())});
  }
  std::vector<ClockChange> changes;
  for (const v1::MachineProfile::ClockChange& each : in.clock_changes()) {
    const ClockChange change{read_time(each.at()), read_offset(each.ahead())};
    require(change.ahead.abs() <= kDay * 2 && (changes.empty() || changes.back().at < change.at),
            "the clock change at {} is too large, or not after the last", each.at());
    changes.push_back(change);
  }
  std::vector<Interval> closures;
  for (const v1::MachineProfile::Closure& closure : in.closures()) {
    require(closure.start() < closure.end(), "the closure from {} to {} is empty", closure.start(),
            closure.end());
    closures.push_back({read_time(closure.start()), read_time(closure.end())});
  }
  return Calendar(WorkingWeek(shifts), changes, std::move(closures));
}

}  // namespace

void write(const MachineProfile& profile, v1::MachineProfile& out, const NameResolver& names) {
  out.set_name(names(profile.id));
  for (const SetupRule& rule : profile.setups.rules()) {
    v1::Setup& setup = *out.add_setups();
    setup.set_stage(names(rule.stage));
    setup.set_machine(names(rule.machine));
    setup.set_from_family(names(rule.from));
    setup.set_to_family(names(rule.to));
    write(rule.time, *setup.mutable_time());
    setup.set_salt(rule.salt);
  }
  for (const Interval& interval : profile.shifts.week().shifts()) {
    v1::MachineProfile::Shift& shift = *out.add_shifts();
    shift.set_start(interval.from.micros());
    shift.set_end(interval.to.micros());
  }
  for (const auto& [at, ahead] : profile.shifts.clock_changes()) {
    v1::MachineProfile::ClockChange& change = *out.add_clock_changes();
    change.set_at(at.micros());
    change.set_ahead(ahead.micros());
  }
  for (const auto& [from, to] : profile.shifts.closures()) {
    v1::MachineProfile::Closure& closure = *out.add_closures();
    closure.set_start(from.micros());
    closure.set_end(to.micros());
  }
}

MachineProfile read(const v1::MachineProfile& in, NameResolver& names) {
  std::vector<SetupRule> rules;
  for (const v1::Setup& setup : in.setups()) {
    rules.push_back({names.stage_or_none(setup.stage()), names.machine_or_none(setup.machine()),
                     names.family_or_none(setup.from_family()),
                     names.family_or_none(setup.to_family()), read(setup.time()), setup.salt()});
  }
  return {names.machine(in.name()), SetupTable(std::move(rules)), read_calendar(in)};
}

}  // namespace takt::wire
