#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <set>

#include "planning/solution.h"

// Lower bounds on the makespan. They ignore setups, transport and pauses, which can only add time.

namespace takt::planning {
namespace {

/// A task that is in every solution, with the least time that must pass before it (the head) and
/// after it (the tail).
struct RequiredTask {
  const Problem::Task* task = nullptr;
  Ticks head = 0;
  Ticks tail = 0;
};

class RequiredTasks {
 public:
  explicit RequiredTasks(const Problem& problem) : problem_(&problem) {
    const std::vector<Problem::Job>& jobs = problem.jobs();
    std::vector<Ticks> heads(jobs.size());
    std::vector<Ticks> tails(jobs.size());
    for (std::size_t job = jobs.size(); job-- > 0;) {
      const Problem::Job& current = jobs[job];
      const auto tasks =
          std::span(problem.tasks()).subspan(current.first, current.rest.operations.size());
      heads[job] =
          std::max(heads[job], std::ranges::min(tasks, {}, &Problem::Task::release).release);
      const Ticks end = heads[job] + work(current.rest.route, current);
      if (current.joins != kNone) heads[current.joins] = std::max(heads[current.joins], end);
      longest_chain_ = std::max(longest_chain_, end);
    }
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      const Problem::Job& current = jobs[job];
      const Ticks tail = current.joins == kNone ? 0 : tails[current.joins];
      tails[job] = tail + work(current.rest.route, current);
      add(current.rest.route, current, heads[job], tail);
    }
  }

  const std::vector<RequiredTask>& all() const { return all_; }
  Ticks longest_chain() const { return longest_chain_; }

 private:
  Ticks work(std::span<const Step> route, const Problem::Job& job) const {
    Ticks total = 0;
    for (const Step& step : route) {
      Ticks step_work =
          step.branches.empty() ? problem_->tasks()[job.task(step.first)].least_time : 0;
      if (step.kind == Step::Kind::one_of) step_work = kEndless;
      for (const Route& branch : step.branches) {
        const Ticks length = work(branch, job);
        step_work =
            step.kind == Step::Kind::one_of ? std::min(step_work, length) : step_work + length;
      }
      total += step_work;
    }
    return total;
  }

  void add(const Route& route, const Problem::Job& job, Ticks head, Ticks tail) {
    tail += work(route, job);
    for (const Step& step : route) {
      const Ticks step_work = work({&step, 1}, job);
      tail -= step_work;
      if (step.branches.empty())
        all_.push_back({&problem_->tasks()[job.task(step.first)], head, tail});
      if (step.kind == Step::Kind::any_order) {
        for (const Route& branch : step.branches) add(branch, job, head, tail);
      }
      head += step_work;
    }
  }

  const Problem* problem_;
  std::vector<RequiredTask> all_;
  Ticks longest_chain_ = 0;
};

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
  return required_tasks.empty() ? 0 : static_cast<Ticks>(bound);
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

Ticks lower_bound(const Problem& problem) {
  constexpr std::size_t kMaxGroups = 256;
  const RequiredTasks required_tasks(problem);
  Ticks bound = std::max(required_tasks.longest_chain(),
                         weighted_load_bound(required_tasks.all(), problem.machines()));
  std::set<std::set<int>> groups;
  std::set<int> all;
  for (const RequiredTask& required : required_tasks.all()) {
    std::set<int> group;
    for (const Problem::EligibleMachine& option : required.task->eligible)
      group.insert(option.machine);
    all.insert(group.begin(), group.end());
    if (group.size() == 1 || groups.size() < kMaxGroups) groups.insert(std::move(group));
  }
  groups.insert(all);
  for (const std::set<int>& group : groups) {
    std::vector<RequiredTask> in_group;
    std::ranges::copy_if(
        required_tasks.all(), std::back_inserter(in_group), [&](const RequiredTask& required) {
          return std::ranges::all_of(required.task->eligible, [&](const auto& option) {
            return group.contains(option.machine);
          });
        });
    bound = std::max(bound, group.size() == 1 ? one_machine_bound(in_group)
                                              : group_bound(in_group, group.size()));
  }
  const Ticks granularity = granularity_of(problem);
  return (bound + granularity - 1) / granularity * granularity;
}

}  // namespace takt::planning
