#include "planning/nsga2/chromosome.h"

#include <numeric>
#include <utility>

#include "planning/routes.h"

namespace takt::planning {
namespace {

template <typename Item>
int any_place(const std::vector<Item>& row, Random& random) {
  return random.integer(0, static_cast<int>(row.size()) - 1);
}

template <typename Item>
std::pair<int, int> two_points(const std::vector<Item>& row, Random& random) {
  const int one = any_place(row, random);
  const int other = any_place(row, random);
  return {std::min(one, other), std::max(one, other) + 1};
}

template <typename Item>
void cross_row(std::vector<Item>& row, const std::vector<Item>& other, Random& random) {
  const auto [from, to] = two_points(row, random);
  std::copy(other.begin() + from, other.begin() + to, row.begin() + from);
}

int any_machine(const Problem::Task& task, Random& random) {
  return task.able[any_place(task.able, random)].machine;
}

/// When the job starts if it is held for `share` of the time that it could spare.
Ticks held_until(const Problem& problem, const Problem::Job& job, double share) {
  const Order& order = *job.source->placed;
  if (order.due == kNever || !job.parts.empty() || job.source->next != kNoOperation ||
      !job.source->begun.empty())
    return 0;
  Ticks slack = (order.due - order.product->parts[job.source->id.part].after.time).micros();
  const Ticks release = problem.tasks()[job.first].release;
  for (const ScheduledTask& pick : shortest_path(problem, problem.tasks()[job.first].job))
    slack -= problem.tasks()[pick.task].least_time;
  const Duration unit = length_of(problem.shop().unit);
  const Duration held = Duration(std::max<Ticks>(slack - release, 0)).scaled(share);
  return release + (held < unit ? held : unit * (held.micros() / unit.micros())).micros();
}

}  // namespace

Chromosome Chromosome::drawn(const Problem& problem, Random& random) {
  Chromosome made;
  const double haste = random.fraction();
  const double holding = std::max(0.0, random.between(-1, 1));
  for (const Problem::Task& task : problem.tasks()) {
    made.sequence.push_back(static_cast<int>(made.sequence.size()));
    std::swap(made.sequence.back(), made.sequence[any_place(made.sequence, random)]);
    made.machines.push_back(
        random.chance(haste)
            ? std::ranges::min(task.able, {}, &Problem::EligibleMachine::time).machine
            : any_machine(task, random));
    made.preferences.push_back(random.fraction());
  }
  made.holds.assign(problem.jobs().size(), holding);
  return made;
}

Chromosome Chromosome::of(const Problem& problem, const Solution& solution) {
  Chromosome made{
      {}, {}, std::vector<double>(problem.size(), 1), std::vector<double>(problem.jobs().size())};
  for (const Problem::Task& task : problem.tasks())
    made.machines.push_back(task.able.front().machine);
  for (const ScheduledTask& pick : solution.picks) {
    made.preferences[pick.task] = static_cast<double>(made.sequence.size()) / problem.size();
    made.machines[pick.task] = pick.machine;
    made.sequence.push_back(pick.task);
  }
  for (int task = 0; task < problem.size(); ++task) {
    if (made.preferences[task] == 1) made.sequence.push_back(task);
  }
  return made;
}

void Chromosome::cross(const Chromosome& other, Random& random) {
  const auto [from, to] = two_points(sequence, random);
  std::vector<bool> is_taken(sequence.size());
  for (int i = from; i < to; ++i) is_taken[other.sequence[i]] = true;
  std::erase_if(sequence, [&](int task) { return is_taken[task]; });
  sequence.insert(sequence.begin() + from, other.sequence.begin() + from,
                  other.sequence.begin() + to);
  cross_row(machines, other.machines, random);
  cross_row(preferences, other.preferences, random);
  cross_row(holds, other.holds, random);
}

void Chromosome::transfer(Random& random) {
  const auto [from, to] = two_points(sequence, random);
  std::rotate(sequence.begin() + from, sequence.begin() + from + 1, sequence.begin() + to);
}

void Chromosome::vary(const Problem& problem, Random& random) {
  const int task = any_place(machines, random);
  machines[task] = any_machine(problem.tasks()[task], random);
  const int preferred = any_place(preferences, random);
  preferences[preferred] = random.fraction();
  const int job = any_place(holds, random);
  if (random.chance(0.5)) holds[job] = std::clamp(holds[job] + random.between(-0.5, 0.5), 0.0, 1.0);
}

Solution Chromosome::decode(const Problem& problem) const {
  struct Progress {
    std::vector<OperationIndex> way;
    std::size_t done = 0;
    std::size_t turns = 0;  ///< that its genes have given it
    std::size_t awaited = 0;
  };
  std::vector<Progress> jobs;
  for (const Problem::Job& job : problem.jobs()) {
    const auto rank = [&](OperationIndex operation) { return preferences[job.task(operation)]; };
    jobs.push_back(
        {.way = path_through(job.rest, RouteState(job.rest), rank), .awaited = job.parts.size()});
  }
  ScheduleBuilder keeper(problem);
  for (const int gene : sequence) {
    int number = problem.tasks()[gene].job;
    ++jobs[number].turns;
    // An assembly saves its turns until its parts are done.
    while (number != kNone && jobs[number].awaited == 0 &&
           jobs[number].done < std::min(jobs[number].turns, jobs[number].way.size())) {
      Progress& own = jobs[number];
      const Problem::Job& job = problem.jobs()[number];
      const int task = job.task(own.way[own.done]);
      const bool is_held = own.done++ == 0 && holds[number] > 0;
      keeper.add(keeper.try_next(
          {task, machines[task], is_held ? held_until(problem, job, holds[number]) : 0}));
      if (own.done < own.way.size()) continue;
      number = job.joins;
      if (number != kNone) --jobs[number].awaited;
    }
  }
  return keeper.finish();
}

}  // namespace takt::planning
