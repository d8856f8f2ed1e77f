#include <tuple>
#include <utility>

#include "planning/methods.h"
#include "planning/mfisa/backward_shop.h"

// The multi-flexible integrated scheduling algorithm of Yang, Xie and Zhang (2023), whose sections
// the comments cite.

namespace takt::planning {
namespace {

/// Decides which tasks start on which machines at one decision time (the paper's "driven time").
class Allocation {
 public:
  using Candidate = BackwardShop::Candidate;
  using Machine = BackwardShop::Machine;

  struct Allocated {
    Candidate candidate;
    Problem::EligibleMachine option;
  };

  Allocation(const BackwardShop& shop, const SolveParams& params, double alpha) : shop_(&shop) {
    for (bool interrupted = true; interrupted;) {
      allocated_.clear();
      machines_ = shop.machines();
      allocate();
      if (params.pos) fill_idle_machines();
      interrupted = params.pops && lock_interrupted(alpha);
    }
  }

  const std::vector<Allocated>& allocated() const { return allocated_; }

 private:
  Problem::EligibleMachine option_of(int task, int machine) const {
    return {machine, shop_->problem().time(task, machine)};
  }
  bool may_use(int task, int machine) const {
    return option_of(task, machine).time != kNone &&
           std::ranges::count(locks_, std::pair(task, machine)) == 0;
  }
  bool is_unassigned(int machine) const {
    return shop_->is_idle(machine) && machines_[machine].last == shop_->machines()[machine].last;
  }
  bool is_job_allocated(int task) const {
    return std::ranges::any_of(allocated_, [&](const Allocated& entry) {
      return shop_->job_of(entry.candidate.task) == shop_->job_of(task);
    });
  }
  Ticks end_on(const Machine& state, const Candidate& candidate, int machine) const {
    return shop_->end(state, candidate, option_of(candidate.task, machine));
  }
  Ticks earliest_end(const Candidate& candidate, const std::vector<Machine>& machines) const {
    Ticks earliest = kEndless * 2;
    for (const Problem::EligibleMachine& each : shop_->problem().tasks()[candidate.task].eligible) {
      if (locks_.empty() || may_use(candidate.task, each.machine))
        earliest = std::min(earliest, shop_->end(machines[each.machine], candidate, each));
    }
    return earliest;
  }

  void assign(const Candidate& candidate, int machine) {
    allocated_.push_back({candidate, option_of(candidate.task, machine)});
    machines_[machine] = {end_on(machines_[machine], candidate, machine), candidate.task};
  }

  /// FODS, 3.2: returns true unless another branch of the candidate's job should be taken first.
  bool is_best_branch(const Candidate& candidate, Ticks end,
                      const std::vector<Machine>& machines) const {
    return std::ranges::none_of(shop_->candidates(), [&](const Candidate& other) {
      if (other.task == candidate.task ||
          shop_->job_of(other.task) != shop_->job_of(candidate.task))
        return false;
      const Step& fork = *shop_->fork_between(candidate.task, other.task);
      if (fork.kind == Step::Kind::one_of)
        return shop_->branch_end(other, fork, machines) <
               shop_->branch_end(candidate, fork, machines);
      return earliest_end(other, machines) + shop_->path_after(other.task) <
             end + shop_->path_after(candidate.task);
    });
  }

  /// Returns the candidate with the lowest `rank(task, end)` among those that are on their job's
  /// best branch and would end no sooner on another machine. Null if there is none.
  template <typename Rank>
  const Candidate* best_competitive(int machine, const std::vector<Machine>& machines,
                                    const Rank& rank) const {
    const Candidate* best = nullptr;
    decltype(rank(0, 0)) least{};
    for (const Candidate& candidate : shop_->candidates()) {
      if (candidate.ready > shop_->now() || !may_use(candidate.task, machine)) continue;
      const Ticks end = end_on(machines[machine], candidate, machine);
      const auto current_rank = rank(candidate.task, end);
      if ((best != nullptr && current_rank >= least) || end > earliest_end(candidate, machines) ||
          is_job_allocated(candidate.task) || !is_best_branch(candidate, end, machines)) {
        continue;
      }
      best = &candidate;
      least = current_rank;
    }
    return best;
  }

  /// OOAS, 3.3: allocates tasks in rounds. Each round uses the machine states from the round
  /// before.
  void allocate() {
    for (std::size_t before = SIZE_MAX;
         std::exchange(before, allocated_.size()) != allocated_.size();) {
      const std::vector<Machine> machines = machines_;
      for (int machine = 0; std::cmp_less(machine, machines.size()); ++machine) {
        if (!is_unassigned(machine)) continue;
        const Candidate* best = best_competitive(machine, machines, [&](int task, Ticks end) {
          return std::tuple(-shop_->path_after(task), end,
                            shop_->setup(machines[machine], machine, task));
        });
        if (best != nullptr) assign(*best, machine);
      }
    }
  }

  /// POS, 3.4: an idle machine takes over an allocated task, if that frees a machine for another
  /// task.
  void fill_idle_machines() {
    for (int machine = 0; std::cmp_less(machine, machines_.size()); ++machine) {
      if (!is_unassigned(machine)) continue;
      const auto end_here = [&](const Allocated& entry) {
        return may_use(entry.candidate.task, machine)
                   ? end_on(machines_[machine], entry.candidate, machine)
                   : INT64_MAX;
      };
      const auto taken = std::ranges::min_element(allocated_, {}, end_here);
      if (taken == allocated_.end() || end_here(*taken) == INT64_MAX) continue;
      const Allocated moved = *taken;
      const int freed = moved.option.machine;
      std::vector<Machine> machines = machines_;
      machines[freed] = shop_->machines()[freed];
      machines[machine] = {end_here(moved), moved.candidate.task};
      const Candidate* next = best_competitive(freed, machines, [](int, Ticks end) { return end; });
      if (next == nullptr) continue;
      allocated_.erase(taken);
      machines_[freed] = machines[freed];
      assign(moved.candidate, machine);
      assign(*next, freed);
    }
  }

  /// Eq. 16: the longer of the two tasks' paths if `potential` goes first, divided by the longer
  /// one if it does not.
  double indicator(const Allocated& entry, const Candidate& potential) const {
    const int machine = entry.option.machine;
    const Ticks entry_path = shop_->path_after(entry.candidate.task);
    const Ticks potential_path = shop_->path_after(potential.task);
    const Ticks if_kept = std::max(machines_[machine].free + entry_path,
                                   earliest_end(potential, machines_) + potential_path);
    std::vector<Machine> machines = machines_;
    machines[machine] = {end_on(shop_->machines()[machine], potential, machine), potential.task};
    const Ticks if_displaced = std::max(machines[machine].free + potential_path,
                                        earliest_end(entry.candidate, machines) + entry_path);
    return static_cast<double>(if_displaced) / static_cast<double>(if_kept);
  }

  /// POPS, 3.5: bars an allocated task from its machine if a task that is nearly ready needs the
  /// machine more. Returns true if it has barred any.
  bool lock_interrupted(double alpha) {
    std::vector<Candidate> upcoming;
    std::ranges::copy_if(shop_->candidates(), std::back_inserter(upcoming),
                         [&](const Candidate& each) { return each.ready > shop_->now(); });
    for (const Allocated& entry : allocated_)
      shop_->list_after(entry.candidate.task, machines_[entry.option.machine].free, upcoming);
    std::vector<std::pair<int, int>> found;
    for (const Allocated& entry : allocated_) {
      const int machine = entry.option.machine;
      if (std::ranges::any_of(upcoming, [&](const Candidate& potential) {
            return potential.ready < machines_[machine].free && may_use(potential.task, machine) &&
                   indicator(entry, potential) < alpha;
          })) {
        found.emplace_back(entry.candidate.task, machine);
      }
    }
    locks_.insert(locks_.end(), found.begin(), found.end());
    return !found.empty();
  }

  const BackwardShop* shop_;
  /// The machine states, including the allocated tasks.
  std::vector<Machine> machines_;
  std::vector<Allocated> allocated_;
  /// The pairs of a task and a machine that POPS has barred.
  std::vector<std::pair<int, int>> locks_;
};

Solution mfisa_at(const Problem& problem, const SolveParams& params, double alpha) {
  BackwardShop shop(problem);
  while (!shop.candidates().empty()) {
    const Allocation allocation(shop, params, alpha);
    for (const auto& [candidate, option] : allocation.allocated()) shop.start(candidate, option);
    if (shop.advance() || !allocation.allocated().empty()) continue;
    // With nested branches, every candidate can lose to another one. No task is running, so that
    // would never change: start the first candidate anyway.
    const BackwardShop::Candidate first = shop.candidates().front();
    shop.start(first, std::ranges::min(problem.tasks()[first.task].eligible, {},
                                       &Problem::EligibleMachine::time));
  }
  return shop.to_solution();
}

}  // namespace

SolveResult mfisa(const Problem& problem, const SolveParams& params) {
  std::vector<SolveResult> results(params.alpha || !params.pops ? 1 : 11);
  params.parallel_for(results.size(), [&](std::size_t i) {
    if (i > 0 && params.should_stop()) return;
    const double alpha = params.alpha.value_or(static_cast<double>(90 + i) / 100);
    results[i] = {{mfisa_at(problem, params, alpha)}, 0, alpha};
  });
  return std::ranges::min(results, {}, [](const SolveResult& each) {
    return each.solutions.empty() ? INT64_MAX : each.solutions.front().makespan;
  });
}

}  // namespace takt::planning
