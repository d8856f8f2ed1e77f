#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <set>

#include "planning/solution.h"

// Each bound leaves out setups, transport and pauses, which only ever add time.

namespace takt::planning {
namespace {

/// A task that every draft has, with the least time that must pass before it and after it.
struct Duty {
  const Problem::Task* task = nullptr;
  Ticks head = 0;
  Ticks tail = 0;
};

class Duties {
 public:
  explicit Duties(const Problem& problem) : problem_(&problem) {
    const std::vector<Problem::Job>& jobs = problem.jobs();
    std::vector<Ticks> heads(jobs.size());
    std::vector<Ticks> tails(jobs.size());
    for (std::size_t job = jobs.size(); job-- > 0;) {
      const Problem::Job& own = jobs[job];
      const auto tasks = std::span(problem.tasks()).subspan(own.first, own.rest.operations.size());
      heads[job] =
          std::max(heads[job], std::ranges::min(tasks, {}, &Problem::Task::release).release);
      const Ticks end = heads[job] + work(own.rest.route, own);
      if (own.joins != kNone) heads[own.joins] = std::max(heads[own.joins], end);
      longest_chain_ = std::max(longest_chain_, end);
    }
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      const Problem::Job& own = jobs[job];
      const Ticks tail = own.joins == kNone ? 0 : tails[own.joins];
      tails[job] = tail + work(own.rest.route, own);
      add(own.rest.route, own, heads[job], tail);
    }
  }

  const std::vector<Duty>& all() const { return all_; }
  Ticks longest_chain() const { return longest_chain_; }

 private:
  Ticks work(std::span<const Step> route, const Problem::Job& job) const {
    Ticks total = 0;
    for (const Step& step : route) {
      Ticks own = step.branches.empty() ? problem_->tasks()[job.task(step.first)].least_time : 0;
      if (step.kind == Step::Kind::one_of) own = kEndless;
      for (const Route& branch : step.branches) {
        const Ticks length = work(branch, job);
        own = step.kind == Step::Kind::one_of ? std::min(own, length) : own + length;
      }
      total += own;
    }
    return total;
  }

  void add(const Route& route, const Problem::Job& job, Ticks head, Ticks tail) {
    tail += work(route, job);
    for (const Step& step : route) {
      const Ticks own = work({&step, 1}, job);
      tail -= own;
      if (step.branches.empty())
        all_.push_back({&problem_->tasks()[job.task(step.first)], head, tail});
      if (step.kind == Step::Kind::any_order) {
        for (const Route& branch : step.branches) add(branch, job, head, tail);
      }
      head += own;
    }
  }

  const Problem* problem_;
  std::vector<Duty> all_;
  Ticks longest_chain_ = 0;
};

/// Jackson's schedule for one machine that may interrupt its work.
Ticks one_machine_bound(std::vector<Duty> duties) {
  std::ranges::sort(duties, std::greater(), &Duty::head);
  std::priority_queue<std::pair<Ticks, Ticks>> waiting;  // tail, and work left
  Ticks now = 0;
  Ticks bound = 0;
  while (!duties.empty() || !waiting.empty()) {
    if (waiting.empty()) now = std::max(now, duties.back().head);
    for (; !duties.empty() && duties.back().head <= now; duties.pop_back())
      waiting.emplace(duties.back().tail, duties.back().task->least_time);
    const auto [tail, left] = waiting.top();
    waiting.pop();
    const Ticks done = duties.empty() ? left : std::min(left, duties.back().head - now);
    now += done;
    if (done < left) waiting.emplace(tail, left - done);
    bound = std::max(bound, now + tail);
  }
  return bound;
}

/// However many of the machines are used, each has a first task to wait for, and a last.
Ticks group_bound(const std::vector<Duty>& duties, std::size_t machines) {
  std::vector<Ticks> heads;
  std::vector<Ticks> tails;
  double total = 0;
  for (const Duty& duty : duties) {
    heads.push_back(duty.head);
    tails.push_back(duty.tail);
    total += static_cast<double>(duty.task->least_time);
  }
  std::ranges::sort(heads);
  std::ranges::sort(tails);
  auto bound = static_cast<double>(kEndless);
  for (std::size_t used = 1; used <= std::min(machines, duties.size()); ++used) {
    total += static_cast<double>(heads[used - 1] + tails[used - 1]);
    bound = std::min(bound, total / static_cast<double>(used));
  }
  return duties.empty() ? 0 : static_cast<Ticks>(bound);
}

/// Under any weights, the busiest machine has at least the weighted mean load. They are raised
/// where machines are sought after.
Ticks weighted_load_bound(const std::vector<Duty>& duties, int machines) {
  const std::size_t rounds = std::min<std::size_t>(400, 2'000'000 / (duties.size() + 1));
  std::vector<double> weights(machines, 1);
  double bound = 0;
  for (std::size_t round = 0; round < rounds; ++round) {
    std::vector<double> loads(machines);
    for (const Duty& duty : duties) {
      const auto [machine, time] = std::ranges::min(duty.task->able, {}, [&](const auto& able) {
        return weights[able.machine] * static_cast<double>(able.time);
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

/// Every makespan without idle waiting is a multiple of this.
Ticks grain_of(const Problem& problem) {
  Ticks grain = 0;
  for (const Transport::Rule& rule : problem.shop().transport.rules)
    grain = std::gcd(grain, rule.time.micros());
  for (const Snapshot::Machine& machine : problem.shop().machines) {
    if (!machine.profile.shifts.always_open() || !machine.stops.empty()) return 1;
    for (const SetupRule& rule : machine.profile.setups.rules())
      grain = rule.time.shape == Distribution::Shape::fixed
                  ? std::gcd(grain, rule.time.mean_time().micros())
                  : 1;
  }
  for (const Problem::Task& task : problem.tasks()) {
    grain = std::gcd(grain, task.release);
    for (const Problem::EligibleMachine& able : task.able)
      grain = std::gcd(std::gcd(grain, able.time), problem.free(able.machine));
  }
  return std::max<Ticks>(grain, 1);
}

}  // namespace

Ticks lower_bound(const Problem& problem) {
  constexpr std::size_t kMostGroups = 256;
  const Duties duties(problem);
  Ticks bound =
      std::max(duties.longest_chain(), weighted_load_bound(duties.all(), problem.machines()));
  std::set<std::set<int>> groups;
  std::set<int> all;
  for (const Duty& duty : duties.all()) {
    std::set<int> group;
    for (const Problem::EligibleMachine& able : duty.task->able) group.insert(able.machine);
    all.insert(group.begin(), group.end());
    if (group.size() == 1 || groups.size() < kMostGroups) groups.insert(std::move(group));
  }
  groups.insert(all);
  for (const std::set<int>& group : groups) {
    std::vector<Duty> own;
    std::ranges::copy_if(duties.all(), std::back_inserter(own), [&](const Duty& duty) {
      return std::ranges::all_of(duty.task->able,
                                 [&](const auto& able) { return group.contains(able.machine); });
    });
    bound = std::max(bound,
                     group.size() == 1 ? one_machine_bound(own) : group_bound(own, group.size()));
  }
  const Ticks grain = grain_of(problem);
  return (bound + grain - 1) / grain * grain;
}

}  // namespace takt::planning
