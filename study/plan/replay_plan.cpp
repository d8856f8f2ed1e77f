#include "study/plan/replay_plan.h"

#include <fmt/core.h>

#include <deque>
#include <stdexcept>

#include "engine/event_scheduler.h"
#include "engine/simulated_machine.h"
#include "shop/checker/checker.h"
#include "shop/order_stream.h"
#include "shop/text.h"
#include "shop/uptime.h"
#include "sim/stop_machines.h"
#include "study/plan/make_snapshot.h"

namespace takt {
namespace {

/// Sends one machine its starts at their planned times, and passes its records to the recorder.
class PlanExecutor final : public Agent, public MachineLog {
 public:
  struct PlannedStart {
    Time at;
    Time ready;
    Start start;
  };

  explicit PlanExecutor(RunRecorder& recorder) : recorder_(&recorder) {}

  void add(PlannedStart planned) {
    planned.start.sequence = starts_.size() + 1;
    starts_.push_back(std::move(planned));
  }

  void handle(Address /*from*/, Message& message, Turn& turn) override {
    if (std::holds_alternative<Done>(message)) is_busy_ = false;
    if (is_busy_ || next_ == starts_.size()) return;
    const PlannedStart& planned = starts_[next_];
    if (planned.at > turn.now()) {
      turn.wake_at(planned.at, {});
      return;
    }
    turn.send(Address::controller_of(turn.self().machine()), planned.start);
    is_busy_ = true;
    ++next_;
  }

  Workpiece workpiece(const Start& command) const override { return recorder_->workpiece(command); }
  void note(const Outage& outage) override { recorder_->note(outage); }
  /// A setup may finish at the end of one shift, for a job that arrives before the next shift. The
  /// recorded start must then not be before the job's arrival.
  void note(const Attempt& attempt) override {
    Attempt own = attempt;
    own.start = std::clamp(starts_[own.command.sequence - 1].ready, own.start, own.end);
    recorder_->note(own);
  }

 private:
  RunRecorder* recorder_;
  std::vector<PlannedStart> starts_;
  std::size_t next_ = 0;
  bool is_busy_ = false;
};

/// Gives each executor its machine's starts. Returns when each job leaves the pool.
std::vector<std::pair<Time, Released>> assign_starts(const Scenario& scenario,
                                                     const planning::Problem& problem,
                                                     const planning::Solution& solution,
                                                     std::deque<PlanExecutor>& executors) {
  std::vector<Uptime> uptimes;
  for (const Snapshot::Machine& machine : problem.shop().machines)
    uptimes.emplace_back(scenario, machine.profile.id);
  std::vector<std::pair<Time, Released>> releases;
  for (const Snapshot::Job& job : problem.shop().jobs) {
    if (!job.is_underway()) continue;
    const auto [machine, left] = job.part().operations.front().times.front();
    const Time at = job.order_spec->arrival;
    executors[machine.index()].add({at, at, {0, job.id, 0, 1, {}, left}});
    releases.push_back({at, {job.id}});
  }
  std::vector<bool> has_started(problem.jobs().size());
  for (const planning::ScheduledTask& pick : solution.tasks) {
    const planning::Problem::Task& task = problem.tasks()[pick.task];
    const Snapshot::Job& job = *problem.jobs()[task.job].source;
    const Part& part = job.part();
    if (pick.end > kLongestTime.micros()) {
      throw InputError(
          {}, fmt::format("operation {} of order {} can never run: no machine that can do it works "
                          "for long enough within 10,000 years; check their shifts and breakdowns",
                          quote(part.full_name(task.operation)), quote(job.order_spec->id)));
    }
    const Duration work(pick.setup + problem.time(pick.task, pick.machine));
    const Time at = uptimes[pick.machine].latest_start(work, Time(Duration(pick.end)));
    const Duration time = part.operations[task.operation].time_on(MachineId(pick.machine)).value();
    executors[pick.machine].add({at,
                                 Time(Duration(pick.ready)),
                                 {0, job.id, task.operation, 1, Duration(pick.setup), time}});
    if (!has_started[task.job] && job.begun.empty() && part.awaited == 0 && at <= scenario.until) {
      const Order& order = *job.order_spec;
      releases.push_back({order.fixed_release().value_or(std::max(at, order.arrival)), {job.id}});
    }
    has_started[task.job] = true;
  }
  std::ranges::stable_sort(releases, {}, &std::pair<Time, Released>::first);
  return releases;
}

void close_finished_orders(const planning::Problem& problem, const planning::Solution& solution,
                           Time end, RunRecorder& recorder) {
  std::map<OrderNumber, bool> is_finished;
  for (const planning::ScheduledTask& pick : solution.tasks) {
    const OrderNumber order = problem.jobs()[problem.tasks()[pick.task].job].source->id.order;
    is_finished.try_emplace(order, true).first->second &= pick.end <= end.micros();
  }
  for (const Snapshot::Job& job : problem.shop().jobs) {
    if (job.is_underway())
      is_finished.try_emplace(job.id.order, true).first->second &= job.ready <= end;
  }
  for (const auto& [order, finished] : is_finished) {
    if (finished) recorder.note(Closed{order});
  }
}

}  // namespace

RunResult replay_plan(const Scenario& scenario, const planning::Problem& problem,
                      const planning::Solution& solution, const HostFigures& host) {
  const Scenario deterministic = without_variation(scenario);
  RunRecorder recorder(deterministic, /*keeps_rows=*/true);
  OrderStream stream(deterministic);
  for (OrderNumber number = 0; auto order = stream.next(); ++number) {
    const bool is_cancelled = order->cancel_at != kNever && order->cancel_at <= deterministic.until;
    recorder.open(std::make_shared<const Order>(std::move(*order)));
    if (is_cancelled) recorder.note(Closed{number, true});
  }
  EventScheduler scheduler(deterministic);
  std::deque<PlanExecutor> executors;
  std::deque<SimulatedMachine> machines;
  for (std::size_t i = 0; i < deterministic.plant.machines.size(); ++i) {
    scheduler.connect(Address::of(MachineId(i)), executors.emplace_back(recorder));
    scheduler.connect(Address::controller_of(MachineId(i)),
                      machines.emplace_back(MachineId(i), deterministic, executors.back()));
  }
  for (const auto& [at, released] : assign_starts(deterministic, problem, solution, executors))
    recorder.note(released, at);

  const Time makespan =
      std::max(Time(Duration(solution.makespan)), end_of_running_work(problem.shop()));
  const Time end = std::min(makespan, deterministic.until);
  for (scheduler.run_instant(); scheduler.next_time().value_or(kNever) <= end;
       scheduler.run_instant())
    scheduler.advance();
  std::vector<MachineTimes> times = stop_machines(machines, end);
  close_finished_orders(problem, solution, end, recorder);
  RunResult result = recorder.finish_run(end, std::move(times), host);

  const std::vector<Violation> violations = check_schedule(scenario, result.record.schedule);
  if (!violations.empty())
    throw std::logic_error("the plan fails the checker, so nothing is written: " +
                           violations.front().text);
  return result;
}

}  // namespace takt
