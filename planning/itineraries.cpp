#include "planning/itineraries.h"

#include <utility>

#include "shop/check.h"

namespace takt::planning {
namespace {

std::span<const Itinerary::Visit> visits_of(const Problem::Job& job,
                                            std::span<const Itinerary> all) {
  const auto found = std::ranges::lower_bound(all, job.source->id, {}, &Itinerary::job);
  TAKT_CHECK(found != all.end() && found->job == job.source->id, "every job has an itinerary");
  return found->visits;
}

}  // namespace

Solution solution_of(const Problem& problem, std::span<const Itinerary> itineraries,
                     bool keeps_starts, Time new_from) {
  const std::vector<Snapshot::Machine>& machines = problem.shop().machines;
  JobPaths paths;
  for (const Problem::Job& job : problem.jobs()) {
    std::vector<ScheduledTask> path;
    for (const Itinerary::Visit& visit :
         visits_of(job, itineraries).subspan(job.source->begun.size())) {
      const auto task =
          std::ranges::find(problem.tasks().begin() + job.first, problem.tasks().end(),
                            visit.operation, &Problem::Task::operation);
      const auto machine = std::ranges::find(machines, visit.machine,
                                             [](const auto& each) { return each.profile.id; });
      path.push_back({.task = static_cast<int>(task - problem.tasks().begin()),
                      .machine = machine == machines.end()
                                     ? kNone
                                     : static_cast<int>(machine - machines.begin()),
                      .not_before = keeps_starts ? visit.start.micros() : 0,
                      .begin = visit.start.micros(),
                      .end = visit.turn});  // Here `end` only breaks ties.
    }
    if (path.empty()) {
      path = shortest_path(problem, static_cast<int>(paths.size()));
      for (ScheduledTask& scheduled : path)
        scheduled.begin = std::max(scheduled.begin, new_from.micros());
    }
    paths.push_back(std::move(path));
  }
  return merge_paths(problem, paths);
}

std::vector<Itinerary> itineraries_of(const Problem& problem, const Solution& solution,
                                      std::span<const Itinerary> old) {
  std::vector<Itinerary> all;
  for (const Problem::Job& job : problem.jobs()) {
    Itinerary& itinerary = all.emplace_back(Itinerary{job.source->id});
    for (const Itinerary::Visit& visit : visits_of(job, old).first(job.source->begun.size()))
      itinerary.visits.push_back({visit.operation, visit.machine, visit.start});
  }
  std::uint32_t position = 0;
  for (const ScheduledTask& scheduled : solution.tasks) {
    const Problem::Task& task = problem.tasks()[scheduled.task];
    const Time start = std::min(Time(Duration(scheduled.begin)), Time(kLongestTime));
    all[task.job].visits.push_back(
        {task.operation, problem.shop().machines[scheduled.machine].profile.id, start, ++position});
  }
  return all;
}

}  // namespace takt::planning
