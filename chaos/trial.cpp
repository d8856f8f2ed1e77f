#include "chaos/trial.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "chaos/fault_injector.h"
#include "chaos/history_audit.h"
#include "coordinator/release/release_rule.h"
#include "shop/checker/checker.h"

namespace takt {
namespace {

constexpr std::int64_t kOrdersOfEndlessArrivals = 1000;
/// A drawn speed makes the mean operation last between these two limits, in link time.
constexpr Duration kQuickestOperation = kMillisecond * 100;
constexpr Duration kSlowestOperation = kSecond * 2;
/// The speed is raised if the fault-free run would take longer than this, plus the extra time.
constexpr Duration kLongestFaultFreeRun = kSecond * 120;
constexpr Duration kExtraTimePerOperation = kMillisecond * 20;
/// How long the last acknowledgements may take, after every order has closed.
constexpr int kSilencesToDrain = 30;

Duration review_period(const Scenario& scenario) {
  return make_release_rule({resolve_house_rules(scenario)})->period().value_or(Duration());
}

double draw_speed(const Scenario& scenario, const Summary& fault_free) {
  Random random = Random(scenario.seed).of("speed");
  const Duration operation =
      fault_free.machine_time().working / std::max<std::int64_t>(fault_free.operations, 1);
  return std::max(operation / draw_log_uniform(random, kQuickestOperation, kSlowestOperation),
                  fault_span(scenario, fault_free) /
                      (kLongestFaultFreeRun + kExtraTimePerOperation * fault_free.operations));
}

Duration in_link_time(double shop_micros, double speed) {
  return Duration::nearest(std::min(shop_micros / speed, kLongestTime.real()));
}

/// The work of all orders on their slowest machines, in microseconds. Orders may end up there when
/// the quicker ones are silent or out of use.
double slowest_work(const Scenario& scenario) {
  double work = 0;
  OrderStream orders(scenario);
  while (const std::optional<Order> order = orders.next()) {
    for (const Part& part : order->product->parts) {
      for (const Operation& operation : part.operations) work += operation.work_range().most.real();
    }
  }
  return work;
}

/// How long after the last fault every order must have closed. It allows for all the work being
/// done one operation after another, a review of the pool for each order, and the wait for a next
/// shift or the end of a closure.
Duration time_to_finish(const Scenario& scenario, const TrialResult& result,
                        const LinkTiming& timing) {
  const std::vector<Machine>& machines = scenario.plant.machines;
  const bool has_shifts = std::ranges::any_of(
      machines, [](const Machine& machine) { return !machine.shifts.always_open(); });
  double closed = 0;
  for (const Machine& machine : machines) {
    for (const Interval& closure : machine.shifts.closures()) closed += closure.length().real();
  }
  const double work =
      closed + slowest_work(scenario) * SimPlanner::kMaxGrowth +
      fault_span(scenario, result.fault_free).real() * static_cast<double>(10 + machines.size()) +
      review_period(scenario).real() * static_cast<double>(result.fault_free.orders) +
      (has_shifts ? kWeek.real() * 4 : 0);
  return in_link_time(work, result.speed) + timing.silence * 100 +
         timing.resend * result.fault_free.operations * 2;
}

std::int64_t fences_in(const SimDisks& disks) {
  std::int64_t fences = 0;
  disks.at(Address::coordinator()).each<Fencing>([&](const Fencing& fencing) {
    fences += fencing.epoch;
  });
  return fences;
}

void count_changes(const ChangeAudit& audit, FaultCounts& counts) {
  using Type = HistoryEvent::Type;
  for (const auto& [fault, type] : {std::pair(Fault::amend, Type::order_amended),
                                    std::pair(Fault::order_pause, Type::order_paused),
                                    std::pair(Fault::drain, Type::machine_drained),
                                    std::pair(Fault::maintenance, Type::maintenance_planned)})
    counts[fault] = std::ranges::count(audit.changes(), type, &ChangeAudit::Change::type);
}

constexpr int kSilencesToNotice = 50;

/// A fenced machine may still work on an order that has closed.
bool is_any_machine_busy(SimCluster& cluster) {
  return std::ranges::any_of(cluster.agents(), [&](Address agent) {
    return agent.role() == Address::Role::machine &&
           cluster.machines().machine(agent.machine()).is_busy();
  });
}

void run_cluster(SimCluster& cluster, FaultInjector& injector, Time deadline) {
  Timeline& timeline = cluster.timeline();
  const auto no_violation = [&] { return cluster.machines().checker().violations().empty(); };
  while (no_violation() && !cluster.order_client().is_done()) {
    if (timeline.now() > injector.end() + cluster.timing().silence * kSilencesToNotice)
      cluster.note(cluster.recovery_audit().audit_noticing());
    if (timeline.now() > deadline) {
      cluster.note(cluster.recovery_audit().audit_end());
      cluster.note(
          GuaranteeViolation{3, fmt::format("{} orders are still open, long after the last fault",
                                            cluster.order_client().status().orders.open)});
    }
    timeline.step();
  }
  injector.stop_injecting();
  cluster.network().set_rates({});
  cluster.sim_operator().cancel_fences();
  cluster.sim_planner().stop();
  for (int silences = 0; no_violation(); ++silences) {
    while (is_any_machine_busy(cluster)) timeline.step();
    for (const Time next = timeline.now() + cluster.timing().silence; timeline.now() < next;)
      timeline.step();
    SimDisks disks;
    for (const Address agent : cluster.agents())
      disks[agent] = cluster.process(agent).disk_with_pending_changes();
    std::optional<GuaranteeViolation> leftover = cluster.recovery_audit().audit_end();
    if (!leftover) leftover = audit_leftovers(disks, cluster.names());
    if (!leftover && !is_any_machine_busy(cluster)) break;
    if (silences >= kSilencesToDrain) cluster.note(leftover);
  }
}

void check_final_state(const Scenario& scenario, SimCluster& cluster, TrialResult& result) {
  EmulatedMachines& machines = cluster.machines();
  const std::vector<OrderEntry>& history = cluster.order_client().history();
  const HistoryGaps& gaps = cluster.recovery_audit().history_gaps();
  machines.checker().check_history(history);
  cluster.note(audit_history(
      cluster.disks(), {&machines.attempts(), &history, &cluster.change_audit().changes(), &gaps},
      scenario.names));
  if (!machines.checker().violations().empty()) return;
  RunResult run = machines.result(history, scenario.names, machines.end_of(history));
  result.with_faults = std::move(run.summary);
  result.missing_orders = std::ssize(cluster.recovery_audit().lost_orders());
  // The schedule checker does not model verdicts, the new setup of a fenced machine, clocks that
  // disagree, or machines that change their stages.
  if (fences_in(cluster.disks()) > 0 || result.injected[Fault::skew] > 0 ||
      result.has_changed_layout || gaps.has_lost_journal)
    return;
  // It knows only the quantities that were ordered. If any was amended, it must accept any
  // processing time, and the `ChangeAudit` has checked those.
  Scenario checked = scenario;
  if (cluster.change_audit().has_changed_quantity()) {
    for (Machine& machine : checked.plant.machines)
      machine.variation = Distribution::uniform(0, kLongestTime.real());
  }
  for (const Violation& violation : check_schedule(checked, run.record.schedule))
    cluster.note(GuaranteeViolation{2, violation.text});
}

}  // namespace

Scenario prepare_for_trial(Scenario scenario) {
  scenario.network = {.heartbeat = scenario.network.heartbeat};
  const Time until = std::exchange(scenario.until, kNever);
  std::erase_if(scenario.orders, [&](const Order& order) { return order.arrival > until; });
  if (auto& arrivals = scenario.arrivals) {
    arrivals->until = std::min(arrivals->until, until);
    if (!arrivals->count && arrivals->until == kNever) arrivals->count = kOrdersOfEndlessArrivals;
  }
  return scenario;
}

Duration fault_span(const Scenario& scenario, const Summary& fault_free) {
  return std::max(fault_free.end.since_zero() + review_period(scenario), length_of(scenario.unit));
}

TrialResult run_trial_in_process(const Scenario& scenario, const TrialOptions& options) {
  TrialResult result{.seed = scenario.seed, .fault_free = simulate(scenario).summary};
  result.speed = options.speed.value_or(draw_speed(scenario, result.fault_free));
  SimCluster cluster(scenario, options, result);
  try {
    const Duration fault_free_length =
        in_link_time(fault_span(scenario, result.fault_free).real(), result.speed);
    FaultInjector injector(cluster, options.faults,
                           std::max(fault_free_length, cluster.timing().silence * 3), result);
    cluster.start_clients();
    run_cluster(cluster, injector,
                injector.end() + time_to_finish(scenario, result, cluster.timing()));
    if (cluster.machines().checker().violations().empty())
      check_final_state(scenario, cluster, result);
  } catch (const std::exception& error) {
    cluster.note(GuaranteeViolation{3, fmt::format("the shop has failed: {}", error.what())});
  }
  result.violations = cluster.machines().checker().violations();
  result.decisions = cluster.sim_operator().decisions();
  result.injected[Fault::fence] = fences_in(cluster.disks());
  count_changes(cluster.change_audit(), result.injected);

  Random hash = Random(cluster.network().messages_sent()).of(cluster.timeline().now().micros());
  for (const Attempt& attempt : cluster.machines().attempts())
    hash = hash.of(attempt.machine.index()).of(attempt.end.micros());
  result.fingerprint = hash.bits();
  return result;
}

}  // namespace takt
