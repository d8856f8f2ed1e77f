#include <utility>

#include "node/wire/distributions.h"
#include "node/wire/settings.h"
#include "node/wire/values.h"

namespace takt::wire {

void write(const MachineProfile& profile, v1::MachineProfile& out, const Lexicon& names) {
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
  for (const Interval& interval : profile.shifts.week()) {
    v1::MachineProfile::Shift& shift = *out.add_shifts();
    shift.set_start(interval.from.micros());
    shift.set_end(interval.to.micros());
  }
}

MachineProfile read(const v1::MachineProfile& in, Lexicon& names) {
  std::vector<SetupRule> rules;
  for (const v1::Setup& setup : in.setups()) {
    rules.push_back({names.stage_or_none(setup.stage()), names.machine_or_none(setup.machine()),
                     names.family_or_none(setup.from_family()),
                     names.family_or_none(setup.to_family()), read(setup.time()), setup.salt()});
  }
  std::vector<Interval> shifts;
  for (const v1::MachineProfile::Shift& shift : in.shifts()) {
    require(0 <= shift.start() && shift.start() < shift.end() && shift.end() <= kWeek.micros(),
            "the shift from {} to {} is empty, or outside the week", shift.start(), shift.end());
    shifts.push_back({read_time(shift.start()), read_time(shift.end())});
  }
  return {names.machine(in.name()), SetupTable(std::move(rules)), Calendar(shifts)};
}

}  // namespace takt::wire
