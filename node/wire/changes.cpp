#include "node/wire/changes.h"

#include "node/wire/orders.h"

namespace takt::wire {

void write_body(const Revise& revise, v1::Letter& letter, Context& context) {
  write(revise, *letter.mutable_revise(), context);
}

void write_body(const MachineUse& use, v1::Letter& letter, Context& context) {
  write(use, *letter.mutable_machine_use(), context.names);
}

void write(const Revise& revise, v1::Revise& out, Context& context) {
  out.set_order(revise.order);
  out.set_revision(revise.revision);
  out.set_paused(revise.paused);
  write(*revise.spec, *out.mutable_terms(), context);
  for (const std::vector<Time>& ends : revise.latest_ends) {
    v1::Revise::LatestEnds& written = *out.add_latest_ends();
    for (const Time end : ends) written.add_ends(end.micros());
  }
}

Revise read(const v1::Revise& in, Context& context) {
  Revise revise{in.order(), in.revision(), in.paused(), read(in.terms(), context)};
  for (const v1::Revise::LatestEnds& part : in.latest_ends()) {
    std::vector<Time>& ends = revise.latest_ends.emplace_back();
    for (const std::int64_t end : part.ends()) ends.emplace_back(read_offset(end));
  }
  return revise;
}

void write(const MachineUse& use, v1::MachineUse& out, const NameResolver& names) {
  out.set_machine(names(use.machine));
  out.set_version(use.version);
  if (use.drained_since) out.set_drained_since(use.drained_since->micros());
  for (const Interval& window : use.maintenance) write(window, *out.add_maintenance());
}

MachineUse read(const v1::MachineUse& in, NameResolver& names) {
  MachineUse use{names.machine(in.machine()), in.version()};
  if (in.has_drained_since()) use.drained_since = read_time(in.drained_since());
  for (const v1::Window& window : in.maintenance()) {
    require(window.has_end(), "a maintenance has no end");
    use.maintenance.push_back(read(window));
  }
  return use;
}

}  // namespace takt::wire
