#include "sim/simulation.h"

#include <fmt/core.h>

#include <chrono>
#include <deque>
#include <stdexcept>

#include "engine/event_scheduler.h"
#include "engine/simulated_machine.h"
#include "report/run_recorder.h"
#include "sim/desk.h"

namespace takt {
namespace {

constexpr std::uint64_t kInstantsBetweenProgress = 256;

/// Runs until the desk is done or the scenario's time is up, and returns that time.
Time run_clock(const Scenario& scenario, const RunOptions& options, Switchboard& switchboard,
               const Desk& desk, const Ledger& ledger) {
  for (std::uint64_t instant = 1;; ++instant) {
    switchboard.settle();
    if (desk.is_done()) return switchboard.now();
    const auto next = switchboard.next_time();
    if (next && *next > scenario.until) return scenario.until;
    if (!next || *next > Time(kLongestTime)) {
      throw std::runtime_error(fmt::format(
          "{} at time {}, with {} orders open",
          next ? "the run would pass the limit of 10,000 years" : "the shop has come to a stand",
          format_time(switchboard.now(), scenario.unit), ledger.open_orders()));
    }
    if (options.on_progress && instant % kInstantsBetweenProgress == 0) {
      options.on_progress(
          {switchboard.now(), ledger.closed_orders(), desk.orders(), ledger.operations()});
    }
    switchboard.advance();
  }
}

}  // namespace

RunResult simulate(const Scenario& scenario, const RunOptions& options) {
  const std::vector<AgentSettings> settings = staff(scenario);
  const std::unique_ptr<Crew> crew = options.recruit(settings, scenario.names);
  const auto began = std::chrono::steady_clock::now();

  RunResult result;
  Ledger ledger(scenario, options.record ? &result.record : nullptr);
  Desk desk(scenario, ledger);
  std::deque<SimulatedMachine> machines;
  Switchboard::FinishRound finish_round;
  if (crew->processes() > 0)
    finish_round = [&](Clocks clocks, Effects& effects) { crew->finish_round(clocks, effects); };
  Switchboard switchboard(scenario, finish_round);
  switchboard.connect(Address::desk(), desk);
  for (std::size_t i = 0; i < settings.size(); ++i) {
    switchboard.connect(address_of(settings[i]), crew->member(i));
  }
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    switchboard.connect(Address::controller_of(MachineId(i)),
                        machines.emplace_back(MachineId(i), scenario, ledger));
  }

  const Time end = run_clock(scenario, options, switchboard, desk, ledger);

  std::vector<MachineTimes> times;
  times.reserve(machines.size());
  for (SimulatedMachine& machine : machines) times.push_back(machine.stop(end));
  Summary& summary = result.summary = ledger.close_books(end);
  summary.machines = std::move(times);
  summary.messages = switchboard.messages();
  summary.mean_decision_delay = switchboard.mean_decision_delay() / length_of(scenario.unit).real();
  summary.processes = crew->processes();
  summary.policy = std::get<CoordinatorSettings>(settings.front()).rules.policy;
  summary.overload = desk.overload(summary);
  summary.wall_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  return result;
}

}  // namespace takt
