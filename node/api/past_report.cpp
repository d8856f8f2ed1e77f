#include "node/api/past_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "node/api/past_report_machine.h"
#include "node/api/snapshot_plant.h"
#include "report/job_times.h"
#include "report/measures.h"
#include "report/readable.h"

namespace takt {
namespace {

/// An order carries its product, so a page of them is kept small enough to answer quickly.
constexpr std::uint32_t kOrdersPerReportPage = 200;

/// An order that was open at some time in the period.
struct ReportedOrder {
  OrderRecord record;
  /// The tree of its parts. It is null unless the order was completed in the period.
  std::shared_ptr<const Product> product;
  std::vector<JobTimes> jobs;  ///< By part. An end is `kNever` until an event gives it.
};

OrderRecord record_of(const OrderEntry& entry, Time period_end, const Names& names) {
  OrderRecord record{.id = entry.id,
                     .product = entry.product ? names.products[entry.product] : "one-off",
                     .arrival = entry.arrival,
                     .due = entry.due == kNever ? std::nullopt : std::optional(entry.due),
                     .end = std::min(entry.end.value_or(kNever), period_end),
                     .forecast = entry.first_forecast,
                     .promise = entry.promise,
                     .terms = entry.costs};
  record.terms.quantity = entry.quantity;
  for (const Time release : entry.releases) {
    if (release < record.release.value_or(period_end)) record.release = release;
  }
  if (record.end < period_end) {
    record.status = entry.status == OrderStatus::completed ? OrderRecord::Status::completed
                                                           : OrderRecord::Status::cancelled;
  }
  return record;
}

/// It sums nothing if the history does not say when each job ended.
void sum_up_known_jobs(ReportedOrder& order) {
  const std::vector<Part>& parts = order.product->parts;
  const bool is_one_job = std::ranges::count_if(parts, &Part::is_job) == 1;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Time& end = order.jobs[i].end;
    if (!parts[i].is_job()) end = {};
    if (parts[i].is_job() && is_one_job) end = order.record.end;
    if (end == kNever) return;
  }
  sum_up_jobs(*order.product, order.jobs, order.record);
}

class PastReader {
 public:
  PastReader(const ShopSource& shop, Scenario calendar)
      : shop_(&shop), scenario_(std::move(calendar)) {}

  PastReport read(Interval window) {
    read_plant();
    const Answer oldest = shop_->ask(ListEvents{.limit = 1});
    if (window.from >= oldest.now) {
      throw InputError({}, fmt::format("the period has not begun, as it is now {}; give an earlier "
                                       "start",
                                       instant_text(oldest.now, scenario_)));
    }
    period_.span = {window.from, std::min(window.to, oldest.now)};
    read_orders();
    begin_with_history(oldest);
    read_events();
    return finish();
  }

 private:
  void read_plant() {
    try {
      scenario_ = parse_plant(shop_->ask(AskSnapshot{.plant_only = true}).document);
    } catch (const InputError& error) {
      period_.notes.push_back(
          fmt::format("The shifts and the rules are not known: {}", error.what()));
      const Answer answer = shop_->ask(AskStatus());
      for (const AgentEntry& agent : answer.status.value().agents) {
        if (agent.address.role() == Address::Role::machine) machine_of(agent.address.machine());
      }
    }
  }

  /// These two return the id in the outputs. They add a machine or a stage that the plant lacks.
  MachineId machine_of(MachineId id) {
    const MachineId own = scenario_.names.machines.intern(shop_->names().machines[id]);
    scenario_.plant.machines.resize(scenario_.names.machines.size());
    return own;
  }
  StageId stage_of(StageId id, MachineId own_machine) {
    const StageId own = scenario_.names.stages.intern(id ? shop_->names().stages[id] : "unknown");
    scenario_.plant.stages.resize(scenario_.names.stages.size());
    std::vector<MachineId>& machines = scenario_.plant.stages[own.index()].machines;
    if (std::ranges::count(machines, own_machine) == 0) machines.push_back(own_machine);
    return own;
  }

  MachineHistory& history_of(MachineId own) {
    return machines_.try_emplace(own, own, period_.span.from).first->second;
  }

  void add_order(const OrderEntry& entry) {
    indices_[entry.id] = orders_.size();
    ReportedOrder& order =
        orders_.emplace_back(ReportedOrder{record_of(entry, period_.span.to, shop_->names())});
    if (order.record.status != OrderRecord::Status::completed || !entry.terms) return;
    order.product = entry.terms->product;
    order.jobs.assign(order.product->parts.size(), {entry.arrival, kNever});
    for (std::size_t i = 0; i < std::min(order.jobs.size(), entry.releases.size()); ++i) {
      if (entry.releases[i] != kNever) order.jobs[i].release = entry.releases[i];
    }
  }

  void read_orders() {
    ListOrders list{
        .with_terms = true, .open_since = period_.span.from, .limit = kOrdersPerReportPage};
    for (std::optional<OrderNumber> next = 0; next;) {
      list.from = *next;
      const Answer page = shop_->ask(list);
      next = page.more;
      for (const OrderEntry& entry : page.orders) {
        // Orders are numbered by arrival, so all later ones are too late as well.
        if (entry.arrival >= period_.span.to) return;
        add_order(entry);
      }
    }
  }

  /// Time 0 may be long before the shop was first used, and old events may have been deleted.
  void begin_with_history(const Answer& oldest) {
    const bool has_deleted = oldest.first_event > 1;
    Time first = oldest.events.empty() ? kNever : oldest.events.front().time;
    if (!orders_.empty() && orders_.front().record.arrival < first && !has_deleted) {
      if (period_.span.from < first && orders_.front().record.arrival < first - kSecond)
        period_.notes.push_back(unrecorded_note(first));
      first = orders_.front().record.arrival;
    }
    if (first == kNever || first <= period_.span.from) return;
    if (has_deleted && period_.span.from > Time()) {
      period_.notes.push_back(fmt::format("The shop no longer keeps its history from before {}",
                                          instant_text(first, scenario_)));
    }
    if (first < period_.span.to) period_.span.from = first;
  }

  std::string unrecorded_note(Time first_event) const {
    return fmt::format(
        "An earlier release of Takt recorded no operations{}, so the machines "
        "appear idle",
        first_event == kNever ? "" : " before " + instant_text(first_event, scenario_));
  }

  template <typename Note>
  void for_each_machine_event(ListEvents list, Note note) {
    list.to = period_.span.to;
    for (std::optional<std::uint64_t> next = 0; next;) {
      list.since = *next;
      const Answer page = shop_->ask(list);
      next = page.more;
      for (const HistoryEvent& event : page.events) {
        if (event.machine) note(event, machine_of(event.machine));
      }
    }
  }

  void read_events() {
    // A machine may have been down or drained since long before the period.
    for_each_machine_event({.without_order = true},
                           [&](const HistoryEvent& event, MachineId machine) {
                             history_of(machine).note_condition(event);
                           });
    const Time first = orders_.empty() ? kNever : orders_.front().record.arrival;
    for_each_machine_event({.from = std::min(first, period_.span.from)},
                           [&](const HistoryEvent& event, MachineId machine) {
                             if (event.job) note_work(event, machine);
                           });
  }

  void note_work(const HistoryEvent& event, MachineId machine) {
    ReportedOrder* order = find_order(event);
    const bool has_ended = event.type == HistoryEvent::Type::operation_finished;
    const bool has_stage =
        event.stage || event.times || event.type == HistoryEvent::Type::operation_started;
    history_of(machine).note_work(event, has_stage ? stage_of(event.stage, machine) : StageId());
    if (order == nullptr || !has_ended) return;
    order->record.rejects += event.scrapped.real();
    if (const PartIndex part = event.job.value().part; part < order->jobs.size())
      order->jobs[part].end = event.time;
  }

  ReportedOrder* find_order(const HistoryEvent& event) {
    const auto found = indices_.find(event.order_id);
    return found == indices_.end() ? nullptr : &orders_[found->second];
  }

  /// An order that was cancelled before the period may still have had an operation running in it.
  void add_orders_of(Schedule& rows) {
    for (const ScheduledOperation& row : rows) {
      if (indices_.contains(row.order)) continue;
      try {
        add_order(shop_->ask(ListOrders{.id = row.order}).orders.at(0));
      } catch (const InputError&) {
        indices_[row.order] = SIZE_MAX;  // It is older than the shop's retention.
      }
    }
    std::erase_if(rows, [&](const auto& row) { return indices_.at(row.order) == SIZE_MAX; });
    for (TimedAttempt& attempt : period_.attempts) {
      const std::size_t index = indices_.at(attempt.order);
      if (index != SIZE_MAX) attempt.product = orders_[index].record.product;
    }
  }

  PastReport finish() {
    RunRecord record;
    std::vector<MachineTimes> times;
    times.reserve(scenario_.plant.machines.size());
    for (std::size_t i = 0; i < scenario_.plant.machines.size(); ++i)
      times.push_back(
          history_of(MachineId(i)).finish(scenario_.plant.machines[i].shifts, record, period_));
    add_orders_of(record.schedule);
    std::ranges::stable_sort(record.schedule, {}, &ScheduledOperation::start);
    std::ranges::stable_sort(period_.attempts, {}, &TimedAttempt::end);
    std::ranges::stable_sort(orders_, {},
                             [](const ReportedOrder& each) { return each.record.arrival; });

    scenario_.warm_up = period_.span.from;
    Measures measures(scenario_);
    for (ReportedOrder& order : orders_) {
      if (order.product) sum_up_known_jobs(order);
      record.orders.push_back(std::move(order.record));
      measures.add(record.orders.back(), std::ssize(record.orders));
    }
    Summary summary = measures.summary();
    for (const ScheduledOperation& row : record.schedule) {
      if (row.outcome == ScheduledOperation::Outcome::unfinished) continue;
      ++summary.operations;
      summary.reworks += row.outcome == ScheduledOperation::Outcome::rework ? 1 : 0;
      summary.makespan = std::max(summary.makespan, row.end);
    }
    summary.end = period_.span.to;
    summary.machines = std::move(times);
    summary.policy = scenario_.policy;
    summary.period = std::make_shared<const PastPeriod>(std::move(period_));
    return {std::move(scenario_), {std::move(summary), std::move(record)}};
  }

  const ShopSource* shop_;
  Scenario scenario_;
  PastPeriod period_;
  std::vector<ReportedOrder> orders_;
  std::map<std::string, std::size_t> indices_;  // Into `orders_`, by id.
  std::map<MachineId, MachineHistory> machines_;
};

}  // namespace

PastReport report_past(const ShopSource& shop, Interval window, Scenario calendar) {
  return PastReader(shop, std::move(calendar)).read(window);
}

}  // namespace takt
