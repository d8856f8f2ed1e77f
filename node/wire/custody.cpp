#include "node/wire/custody.h"

#include "node/wire/controller.h"
#include "node/wire/jobs.h"

namespace takt::wire {

void write(const std::vector<MachineEpoch>& epochs, WireEpochs& out, const NameResolver& names) {
  for (const auto& [machine, epoch] : epochs) {
    v1::MachineEpoch& written = *out.Add();
    written.set_machine(names(machine));
    written.set_epoch(epoch);
  }
}

std::vector<MachineEpoch> read(const WireEpochs& in, NameResolver& names) {
  std::vector<MachineEpoch> epochs;
  for (const v1::MachineEpoch& each : in)
    epochs.push_back({names.machine(each.machine()), each.epoch()});
  return epochs;
}

void write(const Beat& beat, v1::Beat& out, const NameResolver& names) {
  out.set_jobs(beat.jobs);
  out.set_unsent(beat.unsent);
  out.set_refused(beat.refused);
  out.set_sent(beat.sent);
  if (beat.condition) out.set_condition(kConditions.write(*beat.condition));
  out.set_busy(beat.busy);
  write_slowness(beat.slowness, out);
  if (beat.order) out.set_order(*beat.order);
  out.set_elapsed(beat.elapsed.micros());
  out.set_expected(beat.expected.micros());
  out.set_overrun(beat.overrun);
  out.set_off_shift(beat.off_shift);
  out.set_use_version(beat.use_version);
  if (beat.users_version) out.set_users_version(*beat.users_version);
  out.set_takes_changes(beat.takes_changes);
  out.mutable_problem()->assign(checked_text(beat.problem));
  out.set_settings_version(beat.settings_version);
  out.set_parked(beat.parked);
  for (const std::string& id : beat.parked_orders)
    out.add_parked_orders()->assign(checked_text(id));
  out.set_dropped(beat.dropped);
  write(beat.epochs, *out.mutable_epochs(), names);
}

void write_body(const Beat& beat, v1::Letter& letter, Context& context) {
  write(beat, *letter.mutable_beat(), context.names);
}

Beat read(const v1::Beat& in, NameResolver& names) {
  Beat beat{in.jobs(),    in.unsent(), in.refused(),     in.sent(),
            std::nullopt, in.busy(),   read_slowness(in)};
  if (in.has_order()) beat.order = in.order();
  if (in.has_condition()) beat.condition = kConditions.read(in.condition());
  beat.elapsed = read_duration(in.elapsed());
  beat.expected = read_duration(in.expected());
  beat.overrun = in.overrun();
  beat.off_shift = in.off_shift();
  beat.problem = checked_text(in.problem());
  beat.use_version = in.use_version();
  if (in.has_users_version()) beat.users_version = in.users_version();
  beat.takes_changes = in.takes_changes();
  beat.settings_version = in.settings_version();
  beat.parked = in.parked();
  for (const std::string& id : in.parked_orders())
    beat.parked_orders.emplace_back(checked_text(id));
  beat.dropped = in.dropped();
  beat.epochs = read(in.epochs(), names);
  return beat;
}

void write_body(const Starting& starting, v1::Letter& letter, Context& context) {
  v1::Starting& out = *letter.mutable_starting();
  out.set_keeper(context.names(starting.keeper));
  write(starting.leg, *out.mutable_leg());
  out.set_attempt(starting.attempt);
}

void write_body(const Arrived& arrived, v1::Letter& letter) {
  write(arrived.leg, *letter.mutable_arrived()->mutable_leg());
}

void write_body(const Fence& fence, v1::Letter& letter, Context& context) {
  v1::Fence& out = *letter.mutable_fence();
  out.set_machine(context.names(fence.machine));
  out.set_epoch(fence.epoch);
  out.set_witnesses(fence.witnesses);
  for (const StageId stage : fence.keepers) out.add_keepers(context.names(stage));
}

Fence read(const v1::Fence& in, NameResolver& names) {
  Fence fence{names.machine(in.machine()), in.epoch(), in.witnesses()};
  for (const std::string& stage : in.keepers()) fence.keepers.push_back(names.stage(stage));
  return fence;
}

void write_body(const Fenced& fenced, v1::Letter& letter, Context& context) {
  letter.mutable_fenced()->set_machine(context.names(fenced.machine));
  letter.mutable_fenced()->set_reissued(fenced.reissued);
}

}  // namespace takt::wire
