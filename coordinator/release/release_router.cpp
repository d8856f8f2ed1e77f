#include "coordinator/release/release_router.h"

namespace takt {

namespace {

/// Returns a route with only the job's shortest first operation on `machine`, or nothing if the job
/// cannot start there.
std::optional<FixedRoute> start_on(MachineId machine, const Job& job) {
  std::vector<OperationIndex> ready;
  job.state.list_ready(*job.part, ready);
  std::optional<FixedRoute> route;
  Duration least;
  for (const OperationIndex operation : ready) {
    const auto time = job.part->operations[operation].time_on(machine);
    if (!time || (route && *time >= least)) continue;
    least = *time;
    route = FixedRoute{{operation, machine}};
  }
  return route;
}

}  // namespace

ReleaseRouter::ReleaseRouter(const HouseRules& rules, const FloorView& floor)
    : criterion_(routing_traits(rules.policy.routing).fixed_route),
      floor_view_(&floor),
      random_(Random(rules.seed).of("routes")) {}

std::optional<FixedRoute> ReleaseRouter::best(const Job& job, std::vector<Sequence>& sequences,
                                              const RouteConstraints& constraints) {
  if (!fixes_routes())
    return constraints.first_machine ? start_on(constraints.first_machine, job) : FixedRoute();
  if (sequences.empty()) sequences = list_sequences(*job.part);

  std::optional<FixedRoute> best;
  double least = 0;
  Random random = random_.of(job.key);
  for (const Sequence& sequence : sequences) {
    const double sequence_draw = random.fraction();
    const auto sum = assign(job, sequence, constraints);
    if (!sum) continue;
    const double cost =
        criterion_->sequence_cost(*sum, static_cast<double>(sequence.size()), sequence_draw);
    if (best && cost >= least) continue;
    least = cost;
    best = assigned_;
  }
  return best;
}

std::optional<double> ReleaseRouter::assign(const Job& job, const Sequence& sequence,
                                            const RouteConstraints& constraints) {
  assigned_.clear();
  double sum = 0;
  const Random job_random = random_.of(job.key);
  for (const OperationIndex operation : sequence) {
    Random random = job_random.of(operation);
    MachineId best;
    double least = 0;
    for (const auto& [machine, time] : job.part->operations[operation].times) {
      const double cost =
          criterion_->machine_cost(time, floor_view_->load(machine), random.fraction());
      if (best && cost >= least) continue;
      if (assigned_.empty() && constraints.first_machine && machine != constraints.first_machine)
        continue;
      if (constraints.norm && floor_view_->load(machine) + load_of(assigned_, machine, job) +
                                      corrected_load(job, {operation, machine}, assigned_.size()) >
                                  *constraints.norm) {
        continue;
      }
      best = machine;
      least = cost;
    }
    if (!best) return std::nullopt;
    assigned_.push_back({operation, best});
    sum += least;
  }
  return sum;
}

Duration load_of(const FixedRoute& route, MachineId machine, const Job& job) {
  Duration load;
  for (std::size_t position = 0; position < route.size(); ++position) {
    if (route[position].machine == machine) load += corrected_load(job, route[position], position);
  }
  return load;
}

}  // namespace takt
