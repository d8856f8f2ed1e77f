#include <tuple>
#include <utility>

#include "planning/methods.h"
#include "planning/mfisa/backward_shop.h"

// The multi-flexible integrated scheduling algorithm of Yang, Xie and Zhang (2023), whose sections
// the comments cite.

namespace takt::planning {
namespace {

/// What starts at one driven time.
class Allocation {
 public:
  using Candidate = BackwardShop::Candidate;
  using Machine = BackwardShop::Machine;

  struct Planned {
    Candidate candidate;
    Problem::EligibleMachine able;
  };

  Allocation(const BackwardShop& floor, const SolveParams& params, double alpha) : floor_(&floor) {
    for (bool interrupted = true; interrupted;) {
      planned_.clear();
      machines_ = floor.machines();
      allocate();
      if (params.pos) fill_idle_machines();
      interrupted = params.pops && lock_interrupted(alpha);
    }
  }

  const std::vector<Planned>& planned() const { return planned_; }

 private:
  Problem::EligibleMachine able(int task, int machine) const {
    return {machine, floor_->problem().time(task, machine)};
  }
  bool may_use(int task, int machine) const {
    return able(task, machine).time != kNone &&
           std::ranges::count(locks_, std::pair(task, machine)) == 0;
  }
  bool is_open(int machine) const {
    return floor_->is_idle(machine) && machines_[machine].last == floor_->machines()[machine].last;
  }
  bool has_plan(int task) const {
    return std::ranges::any_of(planned_, [&](const Planned& plan) {
      return floor_->job_of(plan.candidate.task) == floor_->job_of(task);
    });
  }
  Ticks end_on(const Machine& state, const Candidate& candidate, int machine) const {
    return floor_->end(state, candidate, able(candidate.task, machine));
  }
  Ticks earliest_end(const Candidate& candidate, const std::vector<Machine>& machines) const {
    Ticks earliest = kEndless * 2;
    for (const Problem::EligibleMachine& each : floor_->problem().tasks()[candidate.task].able) {
      if (locks_.empty() || may_use(candidate.task, each.machine))
        earliest = std::min(earliest, floor_->end(machines[each.machine], candidate, each));
    }
    return earliest;
  }

  void plan(const Candidate& candidate, int machine) {
    planned_.push_back({candidate, able(candidate.task, machine)});
    machines_[machine] = {end_on(machines_[machine], candidate, machine), candidate.task};
  }

  /// FODS, 3.2: whether no other branch of the job is better taken first.
  bool stands(const Candidate& candidate, Ticks end, const std::vector<Machine>& machines) const {
    return std::ranges::none_of(floor_->candidates(), [&](const Candidate& other) {
      if (other.task == candidate.task ||
          floor_->job_of(other.task) != floor_->job_of(candidate.task))
        return false;
      const Step& fork = *floor_->fork_between(candidate.task, other.task);
      if (fork.kind == Step::Kind::one_of)
        return floor_->branch_end(other, fork, machines) <
               floor_->branch_end(candidate, fork, machines);
      return earliest_end(other, machines) + floor_->path_after(other.task) <
             end + floor_->path_after(candidate.task);
    });
  }

  /// Of the tasks that would end nowhere sooner than on `machine`, the one of least
  /// `rank(task, end)` that stands.
  template <typename Rank>
  const Candidate* best_competitive(int machine, const std::vector<Machine>& machines,
                                    const Rank& rank) const {
    const Candidate* best = nullptr;
    decltype(rank(0, 0)) least{};
    for (const Candidate& candidate : floor_->candidates()) {
      if (candidate.ready > floor_->now() || !may_use(candidate.task, machine)) continue;
      const Ticks end = end_on(machines[machine], candidate, machine);
      const auto own = rank(candidate.task, end);
      if ((best != nullptr && own >= least) || end > earliest_end(candidate, machines) ||
          has_plan(candidate.task) || !stands(candidate, end, machines)) {
        continue;
      }
      best = &candidate;
      least = own;
    }
    return best;
  }

  /// OOAS, 3.3. A round sees the machines as the last one left them.
  void allocate() {
    for (std::size_t before = SIZE_MAX;
         std::exchange(before, planned_.size()) != planned_.size();) {
      const std::vector<Machine> machines = machines_;
      for (int machine = 0; std::cmp_less(machine, machines.size()); ++machine) {
        if (!is_open(machine)) continue;
        const Candidate* best = best_competitive(machine, machines, [&](int task, Ticks end) {
          return std::tuple(-floor_->path_after(task), end,
                            floor_->setup(machines[machine], machine, task));
        });
        if (best != nullptr) plan(*best, machine);
      }
    }
  }

  /// POS, 3.4: an idle machine takes over a planned task, if that frees a machine for another.
  void fill_idle_machines() {
    for (int machine = 0; std::cmp_less(machine, machines_.size()); ++machine) {
      if (!is_open(machine)) continue;
      const auto end_here = [&](const Planned& plan) {
        return may_use(plan.candidate.task, machine)
                   ? end_on(machines_[machine], plan.candidate, machine)
                   : INT64_MAX;
      };
      const auto taken = std::ranges::min_element(planned_, {}, end_here);
      if (taken == planned_.end() || end_here(*taken) == INT64_MAX) continue;
      const Planned moved = *taken;
      const int freed = moved.able.machine;
      std::vector<Machine> machines = machines_;
      machines[freed] = floor_->machines()[freed];
      machines[machine] = {end_here(moved), moved.candidate.task};
      const Candidate* next = best_competitive(freed, machines, [](int, Ticks end) { return end; });
      if (next == nullptr) continue;
      planned_.erase(taken);
      machines_[freed] = machines[freed];
      plan(moved.candidate, machine);
      plan(*next, freed);
    }
  }

  /// Eq. 16: the longer of the two tasks' paths if the potential one goes first, over the same if
  /// not.
  double indicator(const Planned& plan, const Candidate& potential) const {
    const int machine = plan.able.machine;
    const Ticks own_path = floor_->path_after(plan.candidate.task);
    const Ticks its_path = floor_->path_after(potential.task);
    const Ticks kept =
        std::max(machines_[machine].free + own_path, earliest_end(potential, machines_) + its_path);
    std::vector<Machine> machines = machines_;
    machines[machine] = {end_on(floor_->machines()[machine], potential, machine), potential.task};
    const Ticks yielded = std::max(machines[machine].free + its_path,
                                   earliest_end(plan.candidate, machines) + own_path);
    return static_cast<double>(yielded) / static_cast<double>(kept);
  }

  /// POPS, 3.5: keeps each planned task off its machine, where one that is nearly ready needs it
  /// more.
  bool lock_interrupted(double alpha) {
    std::vector<Candidate> coming;
    std::ranges::copy_if(floor_->candidates(), std::back_inserter(coming),
                         [&](const Candidate& each) { return each.ready > floor_->now(); });
    for (const Planned& plan : planned_)
      floor_->list_after(plan.candidate.task, machines_[plan.able.machine].free, coming);
    std::vector<std::pair<int, int>> found;
    for (const Planned& plan : planned_) {
      const int machine = plan.able.machine;
      if (std::ranges::any_of(coming, [&](const Candidate& potential) {
            return potential.ready < machines_[machine].free && may_use(potential.task, machine) &&
                   indicator(plan, potential) < alpha;
          })) {
        found.emplace_back(plan.candidate.task, machine);
      }
    }
    locks_.insert(locks_.end(), found.begin(), found.end());
    return !found.empty();
  }

  const BackwardShop* floor_;
  std::vector<Machine> machines_;  ///< with what is planned
  std::vector<Planned> planned_;
  std::vector<std::pair<int, int>> locks_;
};

Solution mfisa_at(const Problem& problem, const SolveParams& params, double alpha) {
  BackwardShop floor(problem);
  while (!floor.candidates().empty()) {
    const Allocation allocation(floor, params, alpha);
    for (const auto& [candidate, able] : allocation.planned()) floor.start(candidate, able);
    if (floor.advance() || !allocation.planned().empty()) continue;
    // Nested branches can each give way to another, with nothing under way to change that.
    const BackwardShop::Candidate first = floor.candidates().front();
    floor.start(first, std::ranges::min(problem.tasks()[first.task].able, {},
                                        &Problem::EligibleMachine::time));
  }
  return floor.mirrored();
}

}  // namespace

SolveResult mfisa(const Problem& problem, const SolveParams& params) {
  std::vector<SolveResult> all(params.alpha || !params.pops ? 1 : 11);
  params.spread(all.size(), [&](std::size_t i) {
    if (i > 0 && params.should_stop()) return;
    const double alpha = params.alpha.value_or(static_cast<double>(90 + i) / 100);
    all[i] = {{mfisa_at(problem, params, alpha)}, 0, alpha};
  });
  return std::ranges::min(all, {}, [](const SolveResult& each) {
    return each.solutions.empty() ? INT64_MAX : each.solutions.front().makespan;
  });
}

}  // namespace takt::planning
