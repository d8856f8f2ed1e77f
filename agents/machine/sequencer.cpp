#include "agents/machine/sequencer.h"

#include <utility>

#include "agents/forecast/jit_schedule.h"
#include "agents/forecast/known_workloads.h"
#include "agents/machine/plan_sequencer.h"
#include "agents/routing/routing_rule.h"

namespace takt {
namespace {

/// Starts the job that the dispatch rule puts first, at once.
class PrioritySequencer : public Sequencer {
 public:
  PrioritySequencer(const MachineSettings& settings, DispatchRule& rule) : rule_(&rule) {
    // Where the stages keep the queues, they have already taken the workloads into account.
    const bool holds_queue = routing_traits(settings.rules.policy.routing).basis != Basis::idleness;
    if (rule.needs().next_queue && holds_queue) workloads_.emplace();
  }

  std::optional<std::size_t> pick(Queue& queue, Time /*free_since*/, Turn& turn) override {
    return rule_->pick(current_tickets(queue, turn.now()), turn.now());
  }

  void on_workload(StageId stage, const Workload& workload) override {
    if (workloads_) workloads_->on_workload(stage, workload);
  }

 protected:
  DispatchRule& rule() { return *rule_; }

  /// The queue's tickets, with `Ticket::next_queue` filled in if the rule needs it.
  std::span<const Ticket> current_tickets(Queue& queue, Time now) {
    for (std::size_t i = 0; workloads_ && i < queue.size(); ++i)
      queue.set_next_queue(i, workloads_->at(queue.tickets()[i].next_stage, now));
    return queue.tickets();
  }

 private:
  DispatchRule* rule_;
  std::optional<KnownWorkloads> workloads_;
};

/// Delays an order's last operation so that it ends on the due date. Other jobs fill the time
/// before it, by priority.
class JitSequencer final : public PrioritySequencer {
 public:
  JitSequencer(const MachineSettings& settings, DispatchRule& rule)
      : PrioritySequencer(settings, rule), shifts_(&settings.profile.shifts) {}

  std::optional<std::size_t> pick(Queue& queue, Time /*free_since*/, Turn& turn) override {
    const auto [position, until] =
        schedule_.pick(current_tickets(queue, turn.now()), rule(), *shifts_, turn.now());
    if (!position && std::exchange(alarm_, until) != until)
      turn.wake_at(until, {Wake::Reason::event});
    return position;
  }

 private:
  const Calendar* shifts_;
  JitSchedule schedule_;
  Time alarm_;
};

}  // namespace

std::unique_ptr<Sequencer> make_sequencer(const MachineSettings& settings, DispatchRule& rule) {
  switch (sequencing_of(settings.rules.policy)) {
    case Sequencing::just_in_time:
      return std::make_unique<JitSequencer>(settings, rule);
    case Sequencing::by_plan:
      return std::make_unique<PlanSequencer>(settings.profile.id);
    case Sequencing::by_priority:
      break;
  }
  return std::make_unique<PrioritySequencer>(settings, rule);
}

}  // namespace takt
