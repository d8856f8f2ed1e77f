#include "planning/problem.h"

#include <map>
#include <tuple>
#include <utility>

#include "planning/routes.h"

namespace takt::planning {
namespace {

constexpr std::size_t kMaxSetupKinds = 512;

}  // namespace

Problem::Problem(const Snapshot& snapshot)
    : shop_(&snapshot), is_plain_(snapshot.transport.rules.empty()) {
  std::vector<int> machine_indices;
  for (int machine = 0; machine < machines(); ++machine) {
    const std::size_t id = snapshot.machines[machine].profile.id.index();
    machine_indices.resize(std::max(machine_indices.size(), id + 1), kNone);
    machine_indices[id] = machine;
  }
  std::map<JobId, int> numbers;
  for (const Snapshot::Job& source : snapshot.jobs) {
    if (&source == snapshot.jobs.data() || (&source)[-1].id.order != source.id.order)
      orders_.push_back({source.order_spec.get()});
    if (!source.begun.empty())
      orders_.back().begun_end = std::max(orders_.back().begun_end, source.ready.micros());
    const auto assembly = numbers.find({source.id.order, source.part().joins});
    const int number = static_cast<int>(jobs_.size());
    add_job(source, assembly == numbers.end() ? kNone : assembly->second, machine_indices);
    if (std::cmp_less(number, jobs_.size())) numbers[source.id] = number;
  }
  for (const Task& task : tasks_) mean_time_ += task.least_time / size();
  for (int machine = 0; machine < machines(); ++machine) {
    const Snapshot::Machine& state = snapshot.machines[machine];
    availability_.emplace_back(state.profile.shifts, state.stops);
    setups_.push_back(tabulate_setups(machine));
    is_plain_ = is_plain_ && availability_.back().never_pauses() && state.profile.setups.empty();
  }
}

void Problem::add_job(const Snapshot::Job& source, int joins,
                      const std::vector<int>& machine_indices) {
  Reshaped rest = rest_of(source.part(), source.begun, source.next);
  if (rest.sources.empty()) {
    if (joins != kNone) wait_for(source, jobs_[joins]);
    return;
  }
  const int number = static_cast<int>(jobs_.size());
  (joins != kNone ? jobs_[joins].parts : orders_.back().final_jobs).push_back(number);
  const Job& job = jobs_.emplace_back(
      Job{&source, std::move(rest.part), size(), joins, {}, static_cast<int>(orders_.size()) - 1});
  const Order& order = *source.order_spec;
  for (const OperationIndex index : rest.sources) {
    const Operation& operation = source.part().operations[index];
    Task& task = tasks_.emplace_back(
        Task{number, index,
             Tooling{job_key(order.id, source.id.part), operation.family, operation.stage},
             std::max(order.release.value_or(order.arrival), shop_->now).micros()});
    for (const auto& [id, time] : operation.times) {
      const int machine = machine_indices.at(id.index());
      const double slowness = shop_->machines.at(machine).slowness;
      task.eligible.push_back({machine, (slowness == 1 ? time : time.scaled(slowness)).micros()});
    }
    task.least_time = std::ranges::min(task.eligible, {}, &EligibleMachine::time).time;
  }
  wait_for(source, job);
}

/// Delays the first tasks of `job` until the begun work of `source` has ended and been transported
/// to them.
void Problem::wait_for(const Snapshot::Job& source, const Job& job) {
  if (source.begun.empty()) return;
  const StageId from = source.part().operations[source.begun.back()].stage;
  std::vector<OperationIndex> firsts;
  RouteState(job.rest).list_ready(job.rest, firsts);
  for (const OperationIndex first : firsts) {
    Task& task = tasks_[job.task(first)];
    const Time arrival = source.ready + shop_->transport.between(from, task.tooling.stage);
    task.release = std::max(task.release, arrival.micros());
  }
}

Problem::Setups Problem::tabulate_setups(int machine) const {
  const SetupTable& table = shop_->machines[machine].profile.setups;
  if (table.empty()) return {};
  const bool by_job = std::ranges::any_of(table.rules(), [](const SetupRule& rule) {
    return rule.time.shape != Distribution::Shape::fixed;
  });
  Setups setups{std::vector<int>(tasks_.size())};
  std::vector<Tooling> samples{shop_->machines[machine].tooling};
  std::map<std::tuple<std::uint64_t, FamilyId, StageId>, int> kinds;
  for (int task = 0; task < size(); ++task) {
    if (time(task, machine) == kNone) continue;
    const Tooling& tooling = tasks_[task].tooling;
    const auto [kind, is_new] = kinds.try_emplace(
        {by_job ? tooling.job : 0, tooling.family, tooling.stage}, samples.size());
    if (is_new) samples.push_back(tooling);
    if (samples.size() > kMaxSetupKinds) return {};
    setups.kinds[task] = kind->second;
  }
  setups.count = static_cast<int>(samples.size());
  for (const Tooling& last : samples) {
    for (const Tooling& next : samples) setups.times.push_back(table.between(last, next).micros());
  }
  return setups;
}

Ticks Problem::look_up_setup(int machine, int last, int next) const {
  const Snapshot::Machine& state = shop_->machines[machine];
  const Tooling& before = last >= 0 && last < size() ? tasks_[last].tooling : state.tooling;
  return state.profile.setups.between(before, tasks_[next].tooling).micros();
}

Ticks Problem::time(int task, int machine) const {
  for (const EligibleMachine& option : tasks_[task].eligible) {
    if (option.machine == machine) return option.time;
  }
  return kNone;
}

}  // namespace takt::planning
