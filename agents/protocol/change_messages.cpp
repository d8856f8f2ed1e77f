#include "agents/protocol/change_messages.h"

namespace takt {

void Revise::apply(Job& job) const {
  if (!applies_to(job)) return;
  job.revision = revision;
  job.paused = paused;
  job.due = spec->due;
  if (!job.has_due_date()) job.urgency.is_timed = false;
  job.early_cost = spec->terms.early_cost;
  job.late_cost = spec->terms.late_cost;
  job.latest_ends =
      job.id.part < latest_ends.size() ? latest_ends[job.id.part] : std::vector<Time>();
  job.quantity = spec->terms.quantity;
  job.part = {spec->product, &spec->product->parts[job.id.part]};
  job.limit_quantity(job.yield);
}

Time MachineUse::next_change(Time now) const {
  Time next = kNever;
  for (const auto& [from, to] : maintenance) {
    if (to > now) next = std::min(next, from > now ? from : to);
  }
  return next;
}

}  // namespace takt
