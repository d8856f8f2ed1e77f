#include "planning/nsga2/chromosome.h"

#include <numeric>
#include <utility>

#include "planning/routes.h"

namespace takt::planning {
namespace {

template <typename Item>
int random_index(const std::vector<Item>& row, Random& random) {
  return random.integer(0, static_cast<int>(row.size()) - 1);
}

template <typename Item>
std::pair<int, int> two_points(const std::vector<Item>& row, Random& random) {
  const int one = random_index(row, random);
  const int other = random_index(row, random);
  return {std::min(one, other), std::max(one, other) + 1};
}

template <typename Item>
void cross_row(std::vector<Item>& row, const std::vector<Item>& other, Random& random) {
  const auto [from, to] = two_points(row, random);
  std::copy(other.begin() + from, other.begin() + to, row.begin() + from);
}

int random_machine(const Problem::Task& task, Random& random) {
  return task.eligible[random_index(task.eligible, random)].machine;
}

/// The job's start if it is delayed by `share` of its slack, or 0 if it must not be delayed.
Ticks delayed_release(const Problem& problem, const Problem::Job& job, double share) {
  const Order& order = *job.source->order_spec;
  if (order.due == kNever || !job.parts.empty() || job.source->next != kNoOperation ||
      !job.source->begun.empty())
    return 0;
  Ticks slack = (order.due - order.product->parts[job.source->id.part].after.time).micros();
  const Ticks release = problem.tasks()[job.first].release;
  for (const ScheduledTask& scheduled : shortest_path(problem, problem.tasks()[job.first].job))
    slack -= problem.tasks()[scheduled.task].least_time;
  const Duration unit = length_of(problem.shop().unit);
  const Duration delay = Duration(std::max<Ticks>(slack - release, 0)).scaled(share);
  return release + (delay < unit ? delay : unit * (delay.micros() / unit.micros())).micros();
}

}  // namespace

Chromosome Chromosome::drawn(const Problem& problem, Random& random) {
  Chromosome chromosome;
  const double fastest_chance = random.fraction();
  const double delay_share = std::max(0.0, random.between(-1, 1));
  for (const Problem::Task& task : problem.tasks()) {
    chromosome.sequence.push_back(static_cast<int>(chromosome.sequence.size()));
    std::swap(chromosome.sequence.back(),
              chromosome.sequence[random_index(chromosome.sequence, random)]);
    chromosome.machines.push_back(
        random.chance(fastest_chance)
            ? std::ranges::min(task.eligible, {}, &Problem::EligibleMachine::time).machine
            : random_machine(task, random));
    chromosome.preferences.push_back(random.fraction());
  }
  chromosome.release_delays.assign(problem.jobs().size(), delay_share);
  return chromosome;
}

Chromosome Chromosome::of(const Problem& problem, const Solution& solution) {
  Chromosome chromosome{
      {}, {}, std::vector<double>(problem.size(), 1), std::vector<double>(problem.jobs().size())};
  for (const Problem::Task& task : problem.tasks())
    chromosome.machines.push_back(task.eligible.front().machine);
  for (const ScheduledTask& scheduled : solution.tasks) {
    chromosome.preferences[scheduled.task] =
        static_cast<double>(chromosome.sequence.size()) / problem.size();
    chromosome.machines[scheduled.task] = scheduled.machine;
    chromosome.sequence.push_back(scheduled.task);
  }
  for (int task = 0; task < problem.size(); ++task) {
    if (chromosome.preferences[task] == 1) chromosome.sequence.push_back(task);
  }
  return chromosome;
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
  cross_row(release_delays, other.release_delays, random);
}

void Chromosome::mutate_sequence(Random& random) {
  const auto [from, to] = two_points(sequence, random);
  std::rotate(sequence.begin() + from, sequence.begin() + from + 1, sequence.begin() + to);
}

void Chromosome::mutate_other_rows(const Problem& problem, Random& random) {
  const int task = random_index(machines, random);
  machines[task] = random_machine(problem.tasks()[task], random);
  const int preferred = random_index(preferences, random);
  preferences[preferred] = random.fraction();
  const int job = random_index(release_delays, random);
  if (random.chance(0.5))
    release_delays[job] = std::clamp(release_delays[job] + random.between(-0.5, 0.5), 0.0, 1.0);
}

Solution Chromosome::decode(const Problem& problem) const {
  struct Progress {
    std::vector<OperationIndex> path;
    std::size_t done = 0;
    /// The number of this job's genes that the decoding has passed.
    std::size_t genes_read = 0;
    std::size_t awaited = 0;
  };
  std::vector<Progress> jobs;
  for (const Problem::Job& job : problem.jobs()) {
    const auto rank = [&](OperationIndex operation) { return preferences[job.task(operation)]; };
    jobs.push_back(
        {.path = path_through(job.rest, RouteState(job.rest), rank), .awaited = job.parts.size()});
  }
  ScheduleBuilder builder(problem);
  for (const int gene : sequence) {
    int number = problem.tasks()[gene].job;
    ++jobs[number].genes_read;
    // An assembly's genes take effect only once its parts are done.
    while (number != kNone && jobs[number].awaited == 0 &&
           jobs[number].done < std::min(jobs[number].genes_read, jobs[number].path.size())) {
      Progress& progress = jobs[number];
      const Problem::Job& job = problem.jobs()[number];
      const int task = job.task(progress.path[progress.done]);
      const bool is_delayed = progress.done++ == 0 && release_delays[number] > 0;
      builder.add(builder.try_next(
          {task, machines[task],
           is_delayed ? delayed_release(problem, job, release_delays[number]) : 0}));
      if (progress.done < progress.path.size()) continue;
      number = job.joins;
      if (number != kNone) --jobs[number].awaited;
    }
  }
  return builder.finish();
}

}  // namespace takt::planning
