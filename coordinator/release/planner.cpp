#include "coordinator/release/planner.h"

#include <algorithm>
#include <utility>

#include "planning/itineraries.h"

namespace takt {
namespace {

/// Nobody knows when a silent machine, or one with an unknown repair time, will be back. The plan
/// leaves it out for this many mean operations.
constexpr int kOperationsPerUnknownOutage = 10;
/// A plan for a goal is improved each time that one in this many open jobs has begun an operation.
constexpr std::size_t kJobsPerStart = 3;

/// Whether the first `count` operations are the same.
bool same_first_operations(const Itinerary& one, const Itinerary& other, std::size_t count) {
  constexpr auto kOperation = &Itinerary::Visit::operation;
  return count <= std::min(one.visits.size(), other.visits.size()) &&
         std::ranges::equal(std::span(one.visits).first(count),
                            std::span(other.visits).first(count), {}, kOperation, kOperation);
}

/// An order that was accepted before the clock was set back must not wait for its own arrival.
std::shared_ptr<const Order> arrived_by(const std::shared_ptr<const Order>& order, Time now) {
  if (order->arrival <= now) return order;
  auto earlier = std::make_shared<Order>(*order);
  earlier->arrival = now;
  return earlier;
}

}  // namespace

Planner::Parameters Planner::Parameters::read(ParameterReader& parameters,
                                              std::optional<Goal> goal) {
  Parameters result{{.goal = goal.value_or(Goal::on_time), .freeze = parameters.time("freeze", 0)}};
  ReplanSettings& search = result.search;
  if (parameters.find("iterations") != nullptr)
    search.iterations = parameters.integer("iterations", 0, 0, 1'000'000'000);
  if (parameters.find("long_repair") != nullptr)
    result.long_repair = parameters.time("long_repair", 0);
  if (parameters.find("method") != nullptr) {
    search.method = parameters.word("method", {"anneal", "tabu", "nsga2"});
  } else if (goal || search.freeze > Duration()) {
    search.method = "anneal";
  } else if (search.iterations || result.long_repair) {
    search.method = "tabu";  // Scenarios for release 0.1 mean these parameters for this method.
  }
  if (const Parameter* freeze = parameters.find("freeze");
      search.freeze > Duration() && search.method != "anneal")
    throw InputError(freeze->location, "'freeze' is for the method anneal");
  return result;
}

Planner::Planner(Parameters parameters, CoordinatorSettings settings)
    : settings_(std::move(settings)), parameters_(std::move(parameters)) {
  for (const MachineProfile& profile : settings_.profiles) machines_[profile.id];
}

void Planner::add(const BookedOrder& order) {
  if (parameters_.search.method.empty() && order.spec->due != kNever)
    parameters_.search.method = "anneal";
  const std::vector<Part>& parts = order.spec->product->parts;
  for (PartIndex part = 0; part < parts.size(); ++part) {
    if (parts[part].is_job())
      jobs_[{order.number, part}] = {
          order.spec, {{order.number, part}}, order.releases[part] != kNever};
  }
  must_replan_ = true;
}

void Planner::cancel(OrderNumber order, Time now) {
  remove(order);
  const bool is_early = (now - span_.from) * 3 < span_.length() * 2;
  (plans_for_goal() || is_early ? must_replan_ : must_shift_) = true;
}

void Planner::remove(OrderNumber order) {
  jobs_.erase(jobs_.lower_bound({order, 0}), jobs_.lower_bound({order + 1, 0}));
}

void Planner::on_underway(const Underway& underway, Time now) {
  const auto found = jobs_.find(underway.job);
  if (found == jobs_.end() || underway.done + 1 < found->second.begun) return;
  TrackedJob& job = found->second;
  const std::vector<Part>& parts = job.order_spec->product->parts;
  if (underway.done >= underway.plan->size() ||
      !is_complete_path(parts[underway.job.part], *underway.plan))
    return;
  Itinerary carried{underway.job};
  for (const auto& [operation, machine] : *underway.plan)
    carried.visits.push_back({operation, machine, now});
  job.begun = underway.done + 1;
  job.busy_until = now + underway.takes;
  if (plans_for_goal() && ++starts_since_plan_ * kJobsPerStart > jobs_.size()) must_replan_ = true;
  if (!same_first_operations(job.itinerary, carried, job.begun)) job.itinerary = carried;
  job.itinerary.visits[underway.done] = carried.visits[underway.done];
  // An assembly has started, so all its parts are done.
  for (PartIndex below = underway.job.part + 1;
       below < parts.size() && parts[below].parent >= underway.job.part; ++below)
    jobs_.erase({underway.job.order, below});
}

void Planner::on_status(MachineId machine, std::shared_ptr<const MachineStatus> status, Time now) {
  const auto found = machines_.find(machine);
  if (found == machines_.end() || status->number <= found->second.status->number) return;
  const Activity& activity = status->activity;
  const bool was_broken = found->second.status->activity.condition == Condition::broken;
  // A real repair may end long before the plan expects it to, and a shift never starts work sooner.
  if (was_broken && activity.condition != Condition::broken && settings_.rules.agents_may_die())
    must_replan_ = true;
  if (activity.condition == Condition::broken && !was_broken) {
    const bool is_long = activity.repair == Duration() ||
                         activity.repair > parameters_.long_repair.value_or(mean_operation_);
    (plans_for_goal() || (is_long && has_substitute(machine)) ? must_replan_ : must_shift_) = true;
  }
  found->second = {std::move(status), now};
}

void Planner::on_contact(const Contact& contact, Turn& turn) {
  const bool is_machine =
      contact.peer.role() == Address::Role::machine && machines_.contains(contact.peer.machine());
  const bool has_changed = contact.change == Contact::Change::silent
                               ? silent_.insert(contact.peer).second
                               : silent_.erase(contact.peer) > 0;
  must_shift_ = must_shift_ || has_changed;
  if (!is_machine) return;
  must_replan_ = must_replan_ || has_changed;
  if (contact.change != Contact::Change::restarted) return;
  const TrackedMachine before = std::exchange(machines_[contact.peer.machine()], {});
  must_replan_ = must_replan_ || before.status->activity.condition == Condition::broken;
  if (programme_.itineraries) turn.send(contact.peer, programme_);
}

void Planner::on_clock_step(Duration step) {
  for (auto& [id, machine] : machines_) machine.reported_at += step;
  must_replan_ = must_shift_ = true;
  keeps_starts_ = false;
  // A plan that is being made has times of the old clock.
  is_outdated_ = is_planning_;
}

void Planner::on_programme(const Programme& proposal) {
  is_planning_ = false;
  must_shift_ = true;
  if (std::exchange(is_outdated_, false) || !proposal.itineraries) {
    // The old sequences stay, but their times may wait for an outage that is over.
    keeps_starts_ = false;
    return;
  }
  for (const Itinerary& proposed : *proposal.itineraries) {
    const auto found = jobs_.find(proposed.job);
    if (found == jobs_.end()) continue;
    TrackedJob& job = found->second;
    // Its order was revised meanwhile, so its progress is unknown until its next start.
    if (job.is_on_floor && job.itinerary.visits.empty()) continue;
    const std::size_t fixed_visits = job.begun + (job.is_on_floor && !is_running(job) ? 1 : 0);
    if (!same_first_operations(job.itinerary, proposed,
                               std::min(fixed_visits, job.itinerary.visits.size())))
      continue;
    job.itinerary.visits.resize(job.begun);
    job.itinerary.visits.insert(job.itinerary.visits.end(),
                                proposed.visits.begin() + static_cast<std::ptrdiff_t>(job.begun),
                                proposed.visits.end());
  }
}

void Planner::update(Turn& turn) {
  if (must_replan_ && !is_planning_) {
    must_replan_ = false;
    is_planning_ = true;
    span_.from = turn.now();
    starts_since_plan_ = 0;
    ReplanSettings search = parameters_.search;
    if (search.method.empty()) search.method = "tabu";
    search.seed = Random(settings_.rules.seed).of(plan_count_++).bits();
    auto solve = [shop = snapshot(turn.now()), old = itineraries(), search] {
      return Programme{
          .itineraries = std::make_shared<const std::vector<Itinerary>>(replan(shop, old, search))};
    };
    const std::optional<Message> result =
        turn.delegate({"plan", std::move(solve), [] { return Programme(); }});
    if (result) on_programme(std::get<Programme>(*result));
  }
  if (std::exchange(must_shift_, false)) shift_right(turn);
}

/// Computes the itineraries' times from the current state, without starting anything earlier, and
/// sends them to the machines.
void Planner::shift_right(Turn& turn) {
  const Snapshot shop = snapshot(turn.now());
  const planning::Problem problem(shop);
  const std::vector<Itinerary> old = itineraries();
  const planning::Solution solution =
      planning::solution_of(problem, old, std::exchange(keeps_starts_, true));
  Duration work;
  for (const planning::ScheduledTask& scheduled : solution.tasks) {
    const Snapshot::Job& job = *problem.jobs()[problem.tasks()[scheduled.task].job].source;
    jobs_.at(job.id).planned_end = Time(Duration(scheduled.end));
    work += Duration(scheduled.setup + problem.time(scheduled.task, scheduled.machine)) /
            std::ssize(solution.tasks);
  }
  if (!solution.tasks.empty()) mean_operation_ = work;
  span_.to = Time(Duration(solution.makespan));
  // The version is based on the clock, so it is also higher than those of earlier incarnations.
  programme_ = {
      std::max<std::uint64_t>(programme_.version, std::max(turn.now(), Time()).micros()) + 1,
      silent_.empty() ? std::optional(mean_operation_) : std::nullopt,
      std::make_shared<const std::vector<Itinerary>>(
          planning::itineraries_of(problem, solution, old))};
  for (const Itinerary& itinerary : *programme_.itineraries)
    jobs_.at(itinerary.job).itinerary = itinerary;
  for (const MachineId machine : settings_.machines) {
    if (!silent_.contains(Address::of(machine))) turn.send(Address::of(machine), programme_);
  }
}

Snapshot Planner::snapshot(Time now) const {
  Snapshot shop{.now = now, .unit = settings_.rules.unit, .transport = settings_.transport};
  std::map<MachineId, Time> free_times;
  for (const MachineProfile& profile : settings_.profiles) {
    const TrackedMachine& tracked = machines_.at(profile.id);
    const Activity activity = tracked.status->activity.after(now - tracked.reported_at);
    Time free = now + activity.repair;
    const bool has_unknown_repair =
        activity.condition == Condition::broken && activity.repair == Duration();
    if (has_unknown_repair || silent_.contains(Address::of(profile.id)))
      free += mean_operation_ *
              (tracked.status->activity.repair > Duration() ? 1 : kOperationsPerUnknownOutage);
    if (activity.busy) free = profile.shifts.finish(free, activity.running);
    shop.machines.push_back({profile,
                             settings_.workers[shop.machines.size()],
                             {},
                             activity.slowness,
                             free_times[profile.id] = free,
                             activity.tooling});
  }
  for (const auto& [key, job] : jobs_) {
    const std::vector<Itinerary::Visit>& visits = job.itinerary.visits;
    if (job.is_on_floor && visits.empty()) continue;
    Snapshot::Job& listed = shop.jobs.emplace_back(
        Snapshot::Job{key, arrived_by(job.order_spec, now), {}, std::min(job.busy_until, now)});
    for (std::size_t i = 0; i < job.begun; ++i) listed.begun.push_back(visits[i].operation);
    if (is_running(job)) {
      listed.ready = free_times.at(visits[job.begun - 1].machine);
    } else if (job.is_on_floor && job.begun < visits.size()) {
      listed.next = visits[job.begun].operation;
    }
  }
  return shop;
}

std::vector<Itinerary> Planner::itineraries() const {
  std::vector<Itinerary> all;
  all.reserve(jobs_.size());
  for (const auto& [key, job] : jobs_) all.push_back(job.itinerary);
  return all;
}

bool Planner::is_running(const TrackedJob& job) const {
  const auto machine = job.begun == 0 ? machines_.end()
                                      : machines_.find(job.itinerary.visits[job.begun - 1].machine);
  if (machine == machines_.end()) return false;
  const Activity& activity = machine->second.status->activity;
  return activity.busy &&
         activity.tooling.job == job_key(job.order_spec->id, job.itinerary.job.part);
}

bool Planner::has_substitute(MachineId machine) const {
  return std::ranges::any_of(jobs_, [&](const auto& entry) {
    const TrackedJob& job = entry.second;
    const Part& part = job.order_spec->product->parts[job.itinerary.job.part];
    return std::ranges::any_of(
        std::span(job.itinerary.visits).subspan(job.begun), [&](const Itinerary::Visit& visit) {
          return visit.machine == machine && part.operations[visit.operation].times.size() > 1;
        });
  });
}

Time Planner::release_time_of(JobId id) const {
  const TrackedJob& job = jobs_.at(id);
  const std::vector<Itinerary::Visit>& visits = job.itinerary.visits;
  if (visits.empty()) return kNever;
  // A machine that is ahead of the plan should find its next job waiting.
  const bool may_be_early = plans_for_goal() && parameters_.search.goal == Goal::on_time;
  return may_be_early ? job.order_spec->release.value_or(Time()) : visits.front().start;
}

std::optional<Time> Planner::end_of(OrderNumber order) const {
  std::optional<Time> end;
  for (auto job = jobs_.lower_bound({order, 0}); job != jobs_.lower_bound({order + 1, 0}); ++job) {
    if (!job->second.itinerary.visits.empty())
      end = std::max(end.value_or(Time()), job->second.planned_end);
  }
  return end;
}

void Planner::on_release(Job& job) {
  const auto found = jobs_.find(job.id);
  if (found == jobs_.end()) return;
  TrackedJob& tracked = found->second;
  tracked.is_on_floor = true;
  job.fix_route(tracked.itinerary.assignments());
  job.plan_version = programme_.version;
}

}  // namespace takt
