#include <utility>
#include <vector>

#include "agents/stage/routing_trace.h"
#include "agents/stage/stage_buffer.h"

namespace takt {
namespace {

class FirstIdleBuffer final : public StageBuffer {
 public:
  using StageBuffer::StageBuffer;

 private:
  bool offer_one(Turn& turn) override {
    Candidates& candidates = list_candidates(turn.now(), {});
    if (candidates.tickets.empty()) return false;
    const std::size_t best = stage().rule->pick(candidates.tickets, turn.now());
    const Entry& entry = *candidates.entries[best];
    Ticket& ticket = candidates.tickets[best];
    MachineView& machine = *stage().machines->quickest_idle(*entry.operation, ticket);
    if (turn.traces()) trace_match(entry, machine.profile.id, turn);
    machine.send(remove(entry), ticket, turn);
    return true;
  }

  void trace_match(const Entry& entry, MachineId chosen, Turn& turn) const {
    const Job& job = *entry.job;
    std::vector<RoutingRecord::Option> options;
    for (const auto& [id, time] : job.current_operation().times) {
      const MachineView* machine = stage().machines->find_for(job.current_operation(), id);
      if (machine == nullptr || !machine->is_idle()) continue;
      const Duration setup =
          machine->profile.setups.between(machine->status->activity.tooling, entry.ticket.tooling);
      options.push_back({{}, id, time, setup + time, machine->heard()});
    }
    trace_machine_choice(job, std::move(options), chosen, turn);
  }
};

}  // namespace

std::unique_ptr<StageBuffer> make_first_idle_buffer(StageBuffer::Stage stage) {
  return std::make_unique<FirstIdleBuffer>(stage);
}

}  // namespace takt
