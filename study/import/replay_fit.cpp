#include "study/import/replay_fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "sim/simulation.h"

namespace takt {
namespace {

double mean_of_values(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double median_of_values(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::optional<double> correlation_of(const std::vector<double>& x, const std::vector<double>& y) {
  constexpr std::size_t kMinValues = 10;
  const double mean_x = mean_of_values(x);
  const double mean_y = mean_of_values(y);
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    xx += (x[i] - mean_x) * (x[i] - mean_x);
    xy += (x[i] - mean_x) * (y[i] - mean_y);
    yy += (y[i] - mean_y) * (y[i] - mean_y);
  }
  // Equal values leave only errors of rounding.
  const double least = 1e-9 * static_cast<double>(x.size());
  if (x.size() < kMinValues || xx < least || yy < least) return std::nullopt;
  return xy / std::sqrt(xx * yy);
}

void compare_orders(const ProductionLog& log, const PlantModel& model, const RunRecord& record,
                    ReplayFit& fit) {
  std::unordered_map<std::string_view, Duration> flow_times;
  for (const OrderRecord& order : record.orders) flow_times[order.id] = order.end - order.arrival;
  std::vector<double> real;
  std::vector<double> replayed;
  std::vector<double> errors;
  for (const ProductionLog::Order& order : log.orders) {
    const RealAndReplayed flow_time{
        (model.time_of(order.span().to) - model.arrival_of(order)) / kHour,
        flow_times[order.id] / kHour};
    fit.orders.push_back({order.id, order.product, order.is_open, flow_time});
    if (order.is_open) continue;
    real.push_back(flow_time.real);
    replayed.push_back(flow_time.replayed);
    errors.push_back(std::abs(flow_time.replayed - flow_time.real));
  }
  fit.finished_orders = std::ssize(real);
  if (real.empty()) return;
  fit.mean_flow_time = {mean_of_values(real), mean_of_values(replayed)};
  fit.median_flow_time = {median_of_values(real), median_of_values(replayed)};
  fit.median_error = median_of_values(errors);
  fit.correlation = correlation_of(real, replayed);
}

/// Sums over the operations of one machine.
struct MachineTotals {
  double operations = 0;
  double work = 0;
  double wait = 0;

  void add(Duration its_work, Duration its_wait) {
    ++operations;
    work += its_work / kHour;
    wait += std::max(its_wait, Duration()) / kHour;
  }
  double mean_wait() const { return wait / std::max(operations, 1.0); }
};

std::vector<MachineTotals> real_totals(const PlantModel& model) {
  std::vector<MachineTotals> totals(model.machines.size());
  for (std::size_t i = 0; i < model.steps.size(); ++i) {
    const PlantModel::Step& step = model.steps[i];
    const PlantModel::Step* before = model.step_before(i);
    totals[step.machine].add(
        step.work,
        step.span.from - (before != nullptr ? before->span.to : model.arrival_of(*step.order)));
  }
  return totals;
}

/// They are indexed by `MachineId`. Work after `end` does not count.
std::vector<MachineTotals> replayed_totals(const Scenario& scenario, const RunRecord& record,
                                           Time end) {
  std::vector<MachineTotals> totals(scenario.plant.machines.size());
  std::unordered_map<std::string_view, Time> ready;
  for (const OrderRecord& order : record.orders) ready[order.id] = order.arrival;
  for (const ScheduledOperation& row : record.schedule) {
    const Calendar& calendar = scenario.plant.machines[row.machine.index()].shifts;
    Time& since = ready[row.order];
    totals[row.machine.index()].add(
        calendar.open_time({std::min(row.start, end), std::min(row.end, end)}), row.start - since);
    since = std::max(since, row.end);
  }
  return totals;
}

void compare_machines(const PlantModel& model, const Scenario& scenario, const RunRecord& record,
                      ReplayFit& fit) {
  const std::vector<MachineTotals> reals = real_totals(model);
  const std::vector<MachineTotals> replays = replayed_totals(scenario, record, model.end);
  for (std::size_t i = 0; i < model.machines.size(); ++i) {
    const PlantModel::Machine& machine = model.machines[i];
    if (machine.steps.empty()) continue;
    const MachineTotals& real = reals[i];
    const MachineTotals& replayed = replays[scenario.names.machines.find(machine.name).index()];
    const double hours = std::max(machine.calendar.open_time({Time(), model.end}), kSecond) / kHour;
    fit.machines.push_back({machine.name,
                            machine.shifts,
                            {real.operations, replayed.operations},
                            {real.work / hours, replayed.work / hours},
                            {real.mean_wait(), replayed.mean_wait()}});
  }
  std::ranges::sort(fit.machines, {}, &ReplayFit::Machine::name);
}

}  // namespace

double ReplayFit::mean_error() const {
  return mean_flow_time.real > 0 ? mean_flow_time.replayed / mean_flow_time.real - 1 : 0;
}

ReplayFit ReplayFit::measure(const ProductionLog& log, const PlantModel& model,
                             const Scenario& scenario, std::string policy) {
  const RunRecord record = simulate(scenario, {.record = true}).record;
  ReplayFit fit{std::move(policy)};
  compare_orders(log, model, record, fit);
  compare_machines(model, scenario, record, fit);
  return fit;
}

}  // namespace takt
