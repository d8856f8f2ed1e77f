#include "coordinator/release/pool.h"

#include <algorithm>
#include <utility>

namespace takt {

Pool::Key Pool::key_of(OrderNumber order, Time due, PartIndex index, const Part& part) const {
  if (!allowance_ || due == kNever) return {kNever, {order, index}};
  return {due - allowance_->scaled(part.own.operations + part.after.operations), {order, index}};
}

Time Pool::planned_release(const Order& spec) const {
  Time first = kNever;
  for (const Part& part : spec.product->parts)
    first = std::min(first, key_of(0, spec.due, 0, part).planned_release);
  return first;
}

template <typename Visit>
void Pool::each_first_machine(const Job& job, const Visit& visit) {
  // Only rules with an allowance pull jobs to machines, so the others need no index.
  if (!allowance_) return;
  ready_.clear();
  job.state.list_ready(*job.part, ready_);
  for (const OperationIndex operation : ready_) {
    for (const MachineTime& option : job.part->operations[operation].times) {
      visit(by_first_machine_[option.machine]);
    }
  }
}

void Pool::add(JobPtr job) {
  const Key key = key_of(job->id.order, job->due, job->id.part, *job->part);
  each_first_machine(*job, [&](std::set<Key>& keys) { keys.insert(key); });
  entries_[key].job = std::move(job);
}

JobPtr Pool::take(Entries::iterator entry) {
  JobPtr job = std::move(entry->second.job);
  each_first_machine(*job, [&](std::set<Key>& keys) { keys.erase(entry->first); });
  entries_.erase(entry);
  return job;
}

void Pool::discard(OrderNumber order, const Order& spec) {
  const std::vector<Part>& parts = spec.product->parts;
  for (PartIndex index = 0; index < parts.size(); ++index) {
    const auto entry = entries_.find(key_of(order, spec.due, index, parts[index]));
    if (entry != entries_.end()) take(entry);
  }
}

}  // namespace takt
