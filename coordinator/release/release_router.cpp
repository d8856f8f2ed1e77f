#include "coordinator/release/release_router.h"

namespace takt {

namespace {

/// The quickest first operation that `machine` can do, and nothing after it.
std::optional<FixedRoute> start_on(MachineId machine, const Job& job) {
  std::vector<OperationIndex> ready;
  job.state.list_ready(*job.part, ready);
  std::optional<FixedRoute> plan;
  Duration least;
  for (const OperationIndex operation : ready) {
    const auto time = job.part->operations[operation].time_on(machine);
    if (!time || (plan && *time >= least)) continue;
    least = *time;
    plan = FixedRoute{{operation, machine}};
  }
  return plan;
}

}  // namespace

ReleaseRouter::ReleaseRouter(const HouseRules& rules, const FloorView& floor)
    : criterion_(routing_traits(rules.policy.routing).fixed_route),
      floor_(&floor),
      random_(Random(rules.seed).of("routes")) {}

std::optional<FixedRoute> ReleaseRouter::best(const Job& job, std::vector<Sequence>& sequences,
                                              const RouteConstraints& constraints) {
  if (!fixes_routes())
    return constraints.first_machine ? start_on(constraints.first_machine, job) : FixedRoute();
  if (sequences.empty()) sequences = list_sequences(*job.part);

  std::optional<FixedRoute> best;
  double least = 0;
  Random luck = random_.of(job.key);
  for (const Sequence& sequence : sequences) {
    const double sequence_luck = luck.fraction();
    const auto sum = assign(job, sequence, constraints);
    if (!sum) continue;
    const double cost =
        criterion_->sequence_cost(*sum, static_cast<double>(sequence.size()), sequence_luck);
    if (best && cost >= least) continue;
    least = cost;
    best = plan_;
  }
  return best;
}

std::optional<double> ReleaseRouter::assign(const Job& job, const Sequence& sequence,
                                            const RouteConstraints& constraints) {
  plan_.clear();
  double sum = 0;
  const Random job_luck = random_.of(job.key);
  for (const OperationIndex operation : sequence) {
    Random luck = job_luck.of(operation);
    MachineId best;
    double least = 0;
    for (const auto& [machine, time] : job.part->operations[operation].times) {
      const double cost = criterion_->machine_cost(time, floor_->load(machine), luck.fraction());
      if (best && cost >= least) continue;
      if (plan_.empty() && constraints.first_machine && machine != constraints.first_machine)
        continue;
      if (constraints.norm && floor_->load(machine) + load_of(plan_, machine, job) +
                                      corrected_load(job, {operation, machine}, plan_.size()) >
                                  *constraints.norm) {
        continue;
      }
      best = machine;
      least = cost;
    }
    if (!best) return std::nullopt;
    plan_.push_back({operation, best});
    sum += least;
  }
  return sum;
}

Duration load_of(const FixedRoute& plan, MachineId machine, const Job& job) {
  Duration load;
  for (std::size_t position = 0; position < plan.size(); ++position) {
    if (plan[position].machine == machine) load += corrected_load(job, plan[position], position);
  }
  return load;
}

}  // namespace takt
