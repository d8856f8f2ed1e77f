#include <cmath>
#include <functional>
#include <numeric>
#include <queue>

#include "planning/bounds/bounds.h"
#include "planning/bounds/group_capacity.h"
#include "planning/bounds/required_work.h"

// Lower bounds on the makespan. They ignore setups and transport, which can only add time.

namespace takt::planning {
namespace {

/// The bound from Jackson's preemptive schedule for one machine.
Ticks one_machine_bound(std::vector<RequiredTask> required_tasks) {
  std::ranges::sort(required_tasks, std::greater(), &RequiredTask::head);
  std::priority_queue<std::pair<Ticks, Ticks>> waiting;  // (tail, remaining work)
  Ticks now = 0;
  Ticks bound = 0;
  while (!required_tasks.empty() || !waiting.empty()) {
    if (waiting.empty()) now = std::max(now, required_tasks.back().head);
    for (; !required_tasks.empty() && required_tasks.back().head <= now; required_tasks.pop_back())
      waiting.emplace(required_tasks.back().tail, required_tasks.back().task->least_time);
    const auto [tail, left] = waiting.top();
    waiting.pop();
    const Ticks done =
        required_tasks.empty() ? left : std::min(left, required_tasks.back().head - now);
    now += done;
    if (done < left) waiting.emplace(tail, left - done);
    bound = std::max(bound, now + tail);
  }
  return bound;
}

/// A bound for tasks that share a group of machines. Each machine that is used adds one head and
/// one tail to the total work.
Ticks group_bound(const std::vector<RequiredTask>& required_tasks, std::size_t machines) {
  std::vector<Ticks> heads;
  std::vector<Ticks> tails;
  double total = 0;
  for (const RequiredTask& required : required_tasks) {
    heads.push_back(required.head);
    tails.push_back(required.tail);
    total += static_cast<double>(required.task->least_time);
  }
  std::ranges::sort(heads);
  std::ranges::sort(tails);
  auto bound = static_cast<double>(kEndless);
  for (std::size_t used = 1; used <= std::min(machines, required_tasks.size()); ++used) {
    total += static_cast<double>(heads[used - 1] + tails[used - 1]);
    bound = std::min(bound, total / static_cast<double>(used));
  }
  return static_cast<Ticks>(bound);
}

/// For any weights, the busiest machine has at least the weighted mean load. Each round raises the
/// weights of the machines with a high load, to tighten the bound.
Ticks weighted_load_bound(const std::vector<RequiredTask>& required_tasks, int machines) {
  const std::size_t rounds = std::min<std::size_t>(400, 2'000'000 / (required_tasks.size() + 1));
  std::vector<double> weights(machines, 1);
  double bound = 0;
  for (std::size_t round = 0; round < rounds; ++round) {
    std::vector<double> loads(machines);
    for (const RequiredTask& required : required_tasks) {
      const auto [machine, time] =
          std::ranges::min(required.task->eligible, {}, [&](const auto& option) {
            return weights[option.machine] * static_cast<double>(option.time);
          });
      loads[machine] += static_cast<double>(time);
    }
    const double mean = std::inner_product(loads.begin(), loads.end(), weights.begin(), 0.0) /
                        std::accumulate(weights.begin(), weights.end(), 0.0);
    if (mean == 0) break;
    bound = std::max(bound, mean);
    for (int machine = 0; machine < machines; ++machine)
      weights[machine] *=
          1 + std::min(loads[machine] / mean - 1, 1.0) * 2 / static_cast<double>(round + 4);
  }
  return static_cast<Ticks>(bound * (1 - 1e-9));
}

/// The makespan of a solution without deliberate delays is a multiple of this, so a bound can be
/// rounded up to it.
Ticks granularity_of(const Problem& problem) {
  Ticks granularity = 0;
  for (const Transport::Rule& rule : problem.shop().transport.rules)
    granularity = std::gcd(granularity, rule.time.micros());
  for (const Snapshot::Machine& machine : problem.shop().machines) {
    if (!machine.profile.shifts.always_open() || !machine.stops.empty()) return 1;
    for (const SetupRule& rule : machine.profile.setups.rules())
      granularity = rule.time.shape == Distribution::Shape::fixed
                        ? std::gcd(granularity, rule.time.mean_time().micros())
                        : 1;
  }
  for (const Problem::Task& task : problem.tasks()) {
    granularity = std::gcd(granularity, task.release);
    for (const Problem::EligibleMachine& option : task.eligible)
      granularity = std::gcd(std::gcd(granularity, option.time), problem.free(option.machine));
  }
  return std::max<Ticks>(granularity, 1);
}

}  // namespace

Ticks makespan_bound(const Problem& problem) {
  const RequiredWork required(problem);
  Ticks bound = weighted_load_bound(required.tasks(), problem.machines());
  for (const Ticks end : required.earliest_ends()) bound = std::max(bound, end);
  for (const std::vector<int>& group : required.groups()) {
    const std::vector<RequiredTask> tasks = required.tasks_of(group);
    if (tasks.empty()) continue;
    const GroupCapacity capacity(problem, group, tasks, required.groups().size());
    bound =
        std::max({bound, capacity.time_for(capacity.all_work()),
                  group.size() == 1 ? one_machine_bound(tasks) : group_bound(tasks, group.size())});
  }
  const Ticks granularity = granularity_of(problem);
  return (bound + granularity - 1) / granularity * granularity;
}

}  // namespace takt::planning
