#include "sim/simulation.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <deque>
#include <stdexcept>

#include "engine/event_scheduler.h"
#include "engine/simulated_machine.h"
#include "report/run_recorder.h"
#include "sim/desk.h"
#include "sim/run_guard.h"
#include "sim/stop_machines.h"

namespace takt {
namespace {

constexpr std::uint64_t kInstantsBetweenProgress = 256;

/// Runs until the desk is done or the scenario's time is up, and returns that time.
Time run_clock(const Scenario& scenario, const RunOptions& options, EventScheduler& scheduler,
               const Desk& desk, const RunRecorder& recorder,
               std::deque<SimulatedMachine>& machines) {
  RunGuard guard({&scenario, &scheduler, &recorder, &machines, options.record});
  for (std::uint64_t instant = 1;; ++instant) {
    scheduler.run_instant();
    if (desk.is_done()) return scheduler.now();
    if (!scheduler.has_event_by(std::min(scenario.until, Time(kLongestTime)))) {
      const auto next = scheduler.next_time();
      if (next && *next > scenario.until) return scenario.until;
      throw std::runtime_error(fmt::format(
          "{} at time {}, with {} orders open",
          next ? "the run would pass the limit of 10,000 years" : "deadlock: no events are left",
          format_time(scheduler.now(), scenario.unit), recorder.open_orders()));
    }
    if (instant % kInstantsBetweenProgress == 0) {
      guard.check(kInstantsBetweenProgress);
      if (options.on_progress) {
        options.on_progress(
            {scheduler.now(), recorder.closed_orders(), desk.orders(), recorder.operations()});
      }
    }
    scheduler.advance();
  }
}

}  // namespace

RunResult simulate(const Scenario& scenario, const RunOptions& options) {
  const std::vector<AgentSettings> settings = configure_agents(scenario);
  const std::unique_ptr<AgentBackend> backend = options.make_backend(settings, scenario.names);
  const auto began = std::chrono::steady_clock::now();

  RunRecorder recorder(scenario, options.record);
  Desk desk(scenario, recorder);
  std::deque<SimulatedMachine> machines;
  EventScheduler::FinishRound finish_round;
  if (backend->processes() > 0)
    finish_round = [&](Clocks clocks, Effects& effects) { backend->finish_round(clocks, effects); };
  EventScheduler scheduler(scenario, finish_round, options.observer);
  scheduler.connect(Address::desk(), desk);
  for (std::size_t i = 0; i < settings.size(); ++i) {
    scheduler.connect(address_of(settings[i]), backend->agent(i));
  }
  // The protocol promises `Started` to an agent in another process. A custodian may act on any
  // message, so it must get the same ones under every backend.
  const bool confirms_starts = backend->processes() > 0 || rules_of(settings.front()).link;
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    scheduler.connect(Address::controller_of(MachineId(i)),
                      machines.emplace_back(MachineId(i), scenario, recorder, confirms_starts));
  }

  const Time end = run_clock(scenario, options, scheduler, desk, recorder, machines);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;
  const HostFigures host{
      .policy = std::get<CoordinatorSettings>(settings.front()).rules.policy,
      .messages = scheduler.messages(),
      .mean_decision_delay = scheduler.mean_decision_delay() / length_of(scenario.unit).real(),
      .processes = backend->processes(),
      .wall_seconds = elapsed.count(),
      .find_overload = [&](const Summary& summary) { return desk.overload(summary); }};
  return recorder.finish_run(end, stop_machines(machines, end), host);
}

}  // namespace takt
