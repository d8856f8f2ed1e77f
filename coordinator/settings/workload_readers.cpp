#include "coordinator/settings/workload_readers.h"

#include <set>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_rule.h"

namespace takt {
namespace {

/// For each stage, the stages that may send it a job.
using Senders = std::vector<std::set<StageId>>;

void add_senders(const Product& product, Senders& senders) {
  for (const Part& part : product.parts) {
    const std::vector<Operation>& operations = part.operations;
    if (!part.is_plain()) {
      std::set<StageId> stages;
      for (const Operation& operation : operations) stages.insert(operation.stage);
      for (const StageId stage : stages)
        senders[stage.index()].insert(stages.begin(), stages.end());
    }
    for (std::size_t from = 0; from < operations.size(); ++from) {
      const StageId sender = operations[from].stage;
      const StageId next =
          from + 1 < operations.size() ? operations[from + 1].stage : part.join_stage;
      if (next) senders[next.index()].insert(sender);
    }
  }
}

Senders find_senders(const Scenario& scenario) {
  Senders senders(scenario.plant.stages.size());
  if (scenario.arrivals && scenario.arrivals->compose) {
    // The routes are not known in advance, so any stage may send to any other.
    for (std::set<StageId>& each : senders) {
      for (std::size_t stage = 0; stage < senders.size(); ++stage) each.emplace(stage);
    }
    return senders;
  }
  for (const auto& product : scenario.products) add_senders(*product, senders);
  for (const Order& order : scenario.orders) {
    if (!order.product->id) add_senders(*order.product, senders);
  }
  return senders;
}

}  // namespace

std::vector<std::vector<Address>> list_workload_readers(const Scenario& scenario,
                                                        const Policy& policy) {
  std::vector<std::vector<Address>> readers(scenario.plant.stages.size());
  const RoutingTraits routing = routing_traits(policy.routing);
  if (!routing.waits_for_fit && !dispatch_needs(policy.dispatch).next_queue) return readers;

  const Senders senders = find_senders(scenario);
  for (std::size_t stage = 0; stage < readers.size(); ++stage) {
    std::set<Address> agents;
    for (const StageId sender : senders[stage]) {
      if (routing.basis == Basis::idleness) {
        agents.insert(Address::of(sender));
        continue;
      }
      for (const MachineId machine : scenario.plant.stages[sender.index()].machines)
        agents.insert(Address::of(machine));
    }
    readers[stage].assign(agents.begin(), agents.end());
  }
  return readers;
}

}  // namespace takt
