#include "chaos/trial.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "chaos/fault_injector.h"
#include "coordinator/release/release_rule.h"
#include "shop/checker/checker.h"

namespace takt {
namespace {

constexpr std::int64_t kOrdersOfEndlessArrivals = 1000;
/// In link time: a drawn speed makes the mean operation last between the first two, unless the calm
/// run would then pass the third, and the fourth for each operation.
constexpr Duration kQuickestOperation = kMillisecond * 100;
constexpr Duration kSlowestOperation = kSecond * 2;
constexpr Duration kLongestCalmRun = kSecond * 120;
constexpr Duration kLongerAnOperation = kMillisecond * 20;
/// For the last acknowledgements, once every order has closed.
constexpr int kSilencesToClearUp = 30;

Duration review_period(const Scenario& scenario) {
  return make_release_rule({settle_house_rules(scenario)})->period().value_or(Duration());
}

double draw_speed(const Scenario& scenario, const Summary& calm) {
  Random random = Random(scenario.seed).of("speed");
  const Duration operation =
      calm.machine_time().working / std::max<std::int64_t>(calm.operations, 1);
  return std::max(
      operation / any_length(random, kQuickestOperation, kSlowestOperation),
      span_of(scenario, calm) / (kLongestCalmRun + kLongerAnOperation * calm.operations));
}

Duration in_link_time(double shop_micros, double speed) {
  return Duration::nearest(std::min(shop_micros / speed, kLongestTime.real()));
}

/// How long after the last fault every order must have closed. It allows for all the work being
/// done one operation after another, a review of the pool for each order, and the wait for a next
/// shift or the end of a closure.
Duration grace_of(const Scenario& scenario, const TrialResult& result, const LinkTiming& timing) {
  const std::vector<Machine>& machines = scenario.plant.machines;
  const bool has_shifts = std::ranges::any_of(
      machines, [](const Machine& machine) { return !machine.shifts.always_open(); });
  double closed = 0;
  for (const Machine& machine : machines) {
    for (const Interval& closure : machine.shifts.closures()) closed += closure.length().real();
  }
  const double work =
      closed + span_of(scenario, result.calm).real() * static_cast<double>(10 + machines.size()) +
      review_period(scenario).real() * static_cast<double>(result.calm.orders) +
      (has_shifts ? kWeek.real() * 4 : 0);
  return in_link_time(work, result.speed) + timing.silence * 100 +
         timing.resend * result.calm.operations * 2;
}

std::int64_t fences_in(const Disks& disks) {
  std::int64_t fences = 0;
  disks.at(Address::coordinator()).each<Fencing>([&](const Fencing& fencing) {
    fences += fencing.epoch;
  });
  return fences;
}

void run_rig(Rig& rig, Storm& storm, Time deadline) {
  Timeline& timeline = rig.timeline();
  const auto is_sound = [&] { return rig.floor().watch().breaches().empty(); };
  while (is_sound() && !rig.customer().is_done()) {
    if (timeline.now() > deadline) {
      rig.note(Breach{3, fmt::format("{} orders are still open, long after the last fault",
                                     rig.customer().status().orders.open)});
    }
    timeline.step();
  }
  storm.abate();
  rig.network().set_weather({});
  rig.person().relent();
  for (int silences = 0; is_sound(); ++silences) {
    for (const Time next = timeline.now() + rig.timing().silence; timeline.now() < next;)
      timeline.step();
    for (auto& [agent, disk] : rig.disks()) disk.sync();
    const std::optional<Breach> leftover = audit_leftovers(rig.disks(), rig.names());
    if (!leftover) break;
    if (silences == kSilencesToClearUp) rig.note(leftover);
  }
}

void close_trial(const Scenario& scenario, Rig& rig, TrialResult& result) {
  Floor& floor = rig.floor();
  const std::vector<OrderEntry>& history = rig.customer().history();
  floor.watch().check_history(history);
  if (!floor.watch().breaches().empty()) return;
  RunResult run = floor.result(history, scenario.names, floor.end_of(history));
  result.stormy = std::move(run.summary);
  // The checker knows nothing of a person's verdicts, of a fenced machine's setting up afresh, or
  // of clocks that disagree.
  if (fences_in(rig.disks()) > 0 || result.injected[Fault::skew] > 0) return;
  for (const Violation& violation : check_schedule(scenario, run.record.schedule))
    rig.note(Breach{2, violation.text});
}

}  // namespace

Scenario fit_for_trial(Scenario scenario) {
  scenario.network = {.heartbeat = scenario.network.heartbeat};
  const Time until = std::exchange(scenario.until, kNever);
  std::erase_if(scenario.orders, [&](const Order& order) { return order.arrival > until; });
  if (auto& arrivals = scenario.arrivals) {
    arrivals->until = std::min(arrivals->until, until);
    if (!arrivals->count && arrivals->until == kNever) arrivals->count = kOrdersOfEndlessArrivals;
  }
  return scenario;
}

Duration span_of(const Scenario& scenario, const Summary& calm) {
  return std::max(calm.end.since_zero() + review_period(scenario), length_of(scenario.unit));
}

TrialResult try_in_process(const Scenario& scenario, const TrialOptions& options) {
  TrialResult result{.seed = scenario.seed, .calm = simulate(scenario).summary};
  result.speed = options.speed.value_or(draw_speed(scenario, result.calm));
  Rig rig(scenario, options, result);
  try {
    const Duration calm_run = in_link_time(span_of(scenario, result.calm).real(), result.speed);
    Storm storm(rig, options.faults, std::max(calm_run, rig.timing().silence * 3), result);
    rig.open();
    run_rig(rig, storm, storm.end() + grace_of(scenario, result, rig.timing()));
    if (rig.floor().watch().breaches().empty()) close_trial(scenario, rig, result);
  } catch (const std::exception& error) {
    rig.note(Breach{3, fmt::format("the shop has failed: {}", error.what())});
  }
  result.breaches = rig.floor().watch().breaches();
  result.decisions = rig.person().decisions();
  result.injected[Fault::fence] = fences_in(rig.disks());

  Random print = Random(rig.network().letters()).of(rig.timeline().now().micros());
  for (const Attempt& attempt : rig.floor().attempts())
    print = print.of(attempt.machine.index()).of(attempt.end.micros());
  result.fingerprint = print.bits();
  return result;
}

}  // namespace takt
