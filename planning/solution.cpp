#include "planning/solution.h"

#include <functional>
#include <queue>
#include <utility>

#include "planning/routes.h"
#include "shop/fatigue.h"

namespace takt::planning {
namespace {

/// Appends the route's way of least work, and returns that work.
Ticks add_shortest(const Route& route, const Problem& problem, const Problem::Job& job,
                   std::vector<ScheduledTask>& way) {
  Ticks work = 0;
  for (const Step& step : route) {
    if (step.kind == Step::Kind::operation) {
      way.push_back({job.task(step.first), kNone});
      work += problem.tasks()[way.back().task].least_time;
    } else if (step.kind == Step::Kind::any_order) {
      for (const Route& branch : step.branches) work += add_shortest(branch, problem, job, way);
    } else {
      std::vector<ScheduledTask> best;
      Ticks least = kEndless;
      for (const Route& branch : step.branches) {
        std::vector<ScheduledTask> own;
        const Ticks length = add_shortest(branch, problem, job, own);
        if (length < least) best = std::move(own);
        least = std::min(least, length);
      }
      way.insert(way.end(), best.begin(), best.end());
      work += least;
    }
  }
  return work;
}

double cost_of_rejects(const Problem& problem, const Solution& solution) {
  const Snapshot& shop = problem.shop();
  std::vector<std::optional<Fatigue>> workers(shop.machines.size());
  std::vector<Ticks> rests_from(shop.machines.size(), shop.now.micros());
  double cost = 0;
  for (const ScheduledTask& pick : solution.picks) {
    const std::optional<Worker>& worker = shop.machines[pick.machine].worker;
    if (!worker) continue;
    std::optional<Fatigue>& kept = workers[pick.machine];
    Fatigue& fatigue = kept ? *kept : kept.emplace(*worker, shop.unit);
    const Snapshot::Job& job = *problem.jobs()[problem.tasks()[pick.task].job].source;
    const Part& part = job.placed->product->parts[job.id.part];
    const Ticks work = pick.setup + problem.time(pick.task, pick.machine);
    fatigue.rest(Duration(pick.end - work - std::exchange(rests_from[pick.machine], pick.end)));
    fatigue.take_up(part.fatigue, part.recovery);
    fatigue.work(Duration(work));
    cost += fatigue.rejects() * job.placed->terms.reject_cost;
  }
  return cost;
}

}  // namespace

ScheduleBuilder::ScheduleBuilder(const Problem& problem)
    : problem_(&problem),
      last_of_machine_(problem.machines(), kNone),
      last_of_job_(problem.jobs().size(), kNone) {
  solution_.picks.reserve(problem.tasks().size());
}

ScheduledTask ScheduleBuilder::try_next(ScheduledTask pick) const {
  const Problem::Task& task = problem_->tasks()[pick.task];
  pick.ready = std::max(task.release, pick.not_before);
  const auto follow = [&](int job) {
    const ScheduledTask& last = solution_.picks.at(last_of_job_[job]);
    pick.ready = std::max(pick.ready, last.end + problem_->transport(last.task, pick.task));
  };
  if (last_of_job_[task.job] != kNone) {
    follow(task.job);
  } else {
    std::ranges::for_each(problem_->jobs()[task.job].parts, follow);
  }
  const int place = last_of_machine_[pick.machine];
  const Ticks free = place == kNone ? problem_->free(pick.machine) : solution_.picks[place].end;
  pick.setup = problem_->setup(pick.machine, place == kNone ? kNone : solution_.picks[place].task,
                               pick.task);
  pick.begin = std::max(free, pick.ready);
  const Ticks time = problem_->time(pick.task, pick.machine);
  pick.end = std::min(problem_->end(pick.machine, free, pick.ready, pick.setup, time), kEndless);
  return pick;
}

ScheduledTask ScheduleBuilder::try_soonest(int task) const {
  ScheduledTask best{.end = kEndless + 1};
  for (const Problem::EligibleMachine& able : problem_->tasks()[task].able) {
    const ScheduledTask pick = try_next({task, able.machine});
    if (pick.end < best.end) best = pick;
  }
  return best;
}

void ScheduleBuilder::add(const ScheduledTask& timed) {
  last_of_machine_[timed.machine] = last_of_job_[problem_->tasks()[timed.task].job] =
      static_cast<int>(solution_.picks.size());
  solution_.picks.push_back(timed);
  solution_.makespan = std::max(solution_.makespan, timed.end);
}

Solution timed(const Problem& problem, std::span<const ScheduledTask> picks) {
  ScheduleBuilder keeper(problem);
  for (const ScheduledTask& pick : picks) keeper.add(keeper.try_next(pick));
  return keeper.finish();
}

JobPaths job_paths_of(const Problem& problem, const Solution& solution) {
  JobPaths ways(problem.jobs().size());
  for (const ScheduledTask& pick : solution.picks)
    ways[problem.tasks()[pick.task].job].push_back(pick);
  return ways;
}

Solution merged(const Problem& problem, const JobPaths& ways) {
  using Next = std::tuple<Ticks, Ticks, int, std::size_t>;
  std::priority_queue<Next, std::vector<Next>, std::greater<>> line;
  const auto enter = [&](int job, std::size_t place) {
    line.emplace(ways[job][place].begin, ways[job][place].end, job, place);
  };
  std::vector<std::size_t> awaited;
  for (const Problem::Job& job : problem.jobs()) {
    if (job.parts.empty()) enter(static_cast<int>(awaited.size()), 0);
    awaited.push_back(job.parts.size());
  }
  ScheduleBuilder keeper(problem);
  while (!line.empty()) {
    const auto [begin, end, job, place] = line.top();
    line.pop();
    const ScheduledTask& pick = ways[job][place];
    keeper.add(pick.machine == kNone ? keeper.try_soonest(pick.task) : keeper.try_next(pick));
    const int joins = problem.jobs()[job].joins;
    if (place + 1 < ways[job].size()) {
      enter(job, place + 1);
    } else if (joins != kNone && --awaited[joins] == 0) {
      enter(joins, 0);
    }
  }
  return keeper.finish();
}

std::vector<ScheduledTask> shortest_path(const Problem& problem, int job) {
  const Problem::Job& own = problem.jobs()[job];
  std::vector<ScheduledTask> way;
  add_shortest(own.rest.route, problem, own, way);
  const Snapshot::Job& source = *own.source;
  Ticks time = problem.tasks()[way.front().task].release +
               source.placed->product->parts[source.id.part].before.time.micros();
  for (ScheduledTask& pick : way) {
    pick.begin = time;
    pick.end = time += own.rest.operations[own.local(pick.task)].mean_time.micros();
  }
  return way;
}

JobPaths shortest_paths(const Problem& problem) {
  JobPaths ways;
  for (int job = 0; std::cmp_less(job, problem.jobs().size()); ++job)
    ways.push_back(shortest_path(problem, job));
  return ways;
}

double cost_of(const Problem& problem, const Solution& solution) {
  const std::vector<Problem::Job>& jobs = problem.jobs();
  std::vector<Ticks> ends(jobs.size());
  for (const ScheduledTask& pick : solution.picks) ends[problem.tasks()[pick.task].job] = pick.end;
  double cost = cost_of_rejects(problem, solution);
  Ticks end = 0;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const Snapshot::Job& source = *jobs[job].source;
    end = std::max(end, ends[job]);
    if (job + 1 < jobs.size() && jobs[job + 1].source->id.order == source.id.order) continue;
    const Order& order = *source.placed;
    const double lateness =
        (Time(Duration(std::exchange(end, 0))) - order.due) / length_of(problem.shop().unit);
    if (order.due != kNever)
      cost += lateness * (lateness > 0 ? order.terms.late_cost : -order.terms.early_cost);
  }
  return cost;
}

}  // namespace takt::planning
