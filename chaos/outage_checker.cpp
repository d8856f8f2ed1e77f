#include "chaos/outage_checker.h"

#include <fmt/core.h>

#include <algorithm>

#include "shop/text.h"

namespace takt {

OutageChecker::Observation OutageChecker::observe() const {
  Observation seen;
  for (const auto& [owner, disk] : cluster_->disks()) {
    disk.each<RoutedJob>([&](const RoutedJob& routed) {
      if (Address::of(routed.machine) == victim_) seen.routed_to_victim.insert(routed.job->leg());
    });
    if (owner.role() != Address::Role::machine || owner == victim_) continue;
    const MachineId machine = owner.machine();
    seen.idle_since[machine] = cluster_->machines().machine(machine).idle_since();
    if (seen.idle_since[machine] == kNever) continue;
    const auto* stored = disk.find<MachineUse>(owner);
    const MachineUse use = stored != nullptr ? *stored : MachineUse();
    const bool is_out = use.is_out(cluster_->process(owner).shop_time());
    disk.each<HeldJob>([&](const HeldJob& held) {
      const Job& job = *held.job;
      const bool may_wait = is_out || job.paused ? job.rework.has_value() : job.urgency.is_timed;
      if (!may_wait) seen.startable[{job.leg(), job.revision + use.version}] = machine;
    });
  }
  return seen;
}

std::optional<GuaranteeViolation> OutageChecker::check() const {
  const Observation second = observe();
  const std::string victim = quote(victim_.text(cluster_->names()));
  if (!std::ranges::includes(first_.routed_to_victim, second.routed_to_victim)) {
    return GuaranteeViolation{
        4, fmt::format("a stage gave a job to {}, which had long been silent", victim)};
  }
  for (const auto& [job, machine] : second.startable) {
    if (!first_.startable.contains(job) ||
        first_.idle_since.at(machine) != second.idle_since.at(machine))
      continue;
    return GuaranteeViolation{4, fmt::format("machine {} stands idle with a job while {} is down",
                                             quote(cluster_->names().machines[machine]), victim)};
  }
  return std::nullopt;
}

}  // namespace takt
