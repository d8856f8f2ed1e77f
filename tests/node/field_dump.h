#pragma once

#include <fmt/core.h>

#include <string>
#include <type_traits>
#include <variant>

#include "node/wire/codec.h"

namespace takt {

/// Spells out every field of a value, with names for ids, so that values from two processes can be
/// compared. A struct that gains a field stops this compiling, until the wire has been thought of.
class Spelling {
 public:
  template <typename Value>
  static std::string of(const Value& value, const Names& names) {
    Spelling spelling(names);
    spelling.add(value);
    return spelling.text_;
  }

 private:
  explicit Spelling(const Names& names) : names_(&names) {}

  template <typename... Fields>
  void add_all(const char* title, const Fields&... fields) {
    text_ += fmt::format("{}(", title);
    ((add(fields), text_ += ' '), ...);
    text_ += ")\n";
  }

  template <typename Value>
  void add(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      text_ += fmt::format("{}", value);
    } else if constexpr (std::is_enum_v<Value>) {
      add(static_cast<int>(value));
    } else if constexpr (std::is_empty_v<Value>) {
      text_ += "empty";
    } else if constexpr (requires { value.micros(); }) {
      add(value.micros());
    } else if constexpr (requires { *value; }) {
      value ? add(*value) : add_all("none");
    } else if constexpr (requires { value.valueless_by_exception(); }) {
      std::visit([&](const auto& held) { this->add_all("kind", value.index(), held); }, value);
    } else {
      for (const auto& item : value) add_all("item", item);
    }
  }

  template <typename IdType>
  void add_name(const NameTable<IdType>& table, IdType id) {
    text_ += id ? table[id] : "-";
  }

  void add(const std::string& text) { text_ += '"' + text + '"'; }
  void add(StageId id) { add_name(names_->stages, id); }
  void add(MachineId id) { add_name(names_->machines, id); }
  void add(ProductId id) { add_name(names_->products, id); }
  void add(FamilyId id) { add_name(names_->families, id); }
  void add(Address address) { text_ += address.text(*names_); }
  void add(const SetupTable& table) { add(table.rules()); }
  void add(const Calendar& calendar) {
    add_all("Calendar", calendar.week().shifts(), calendar.clock_changes(), calendar.closures());
  }
  void add(ClockChange change) { add_all("ClockChange", change.at, change.ahead); }

  /// Chores and advisers are of one process, and are never sent.
  void add(const Effects& whole) {
    const auto& [letters, alarms, keeps_facts, entries, must_sync, runs_tasks, tasks,
                 forecast_providers, direct_asks] = whole;
    add_all("Effects", letters, alarms, keeps_facts, entries, must_sync);
  }

#define SPELL(Type, ...)               \
  void add(const Type& whole) {        \
    const auto& [__VA_ARGS__] = whole; \
    add_all(#Type, __VA_ARGS__);       \
  }

  SPELL(Letter, from, to, message)
  SPELL(Alarm, owner, at, wake)
  SPELL(JournalEntry, key, fact)
  SPELL(FactKey, kind, peer, first, second)
  SPELL(Clocks, shop, link)
  SPELL(Delivery, clocks, letters)

  SPELL(Wake, reason, token)
  SPELL(Handover, job)
  SPELL(Ask, enquiry, option, ticket)
  SPELL(Forecast, enquiry, option, broken, received, ahead, setup, repair, stay, backlog,
        busy_share, added_deviation)
  SPELL(Status, status)
  SPELL(Feedback, product, machine, next, operations, delay, max_delay)
  SPELL(DemandChange, change)
  SPELL(Lateness, product, mean)
  SPELL(Progress, job, done, last)
  SPELL(Cancel, order)
  SPELL(Forget, order)
  SPELL(Programme, version, grace, itineraries)
  SPELL(Itinerary, job, visits)
  SPELL(Itinerary::Visit, operation, machine, start, turn)
  SPELL(Underway, job, done, takes, plan)
  SPELL(PlaceOrder, order)
  SPELL(CancelOrder, id)
  SPELL(Released, job)
  SPELL(Outlook, job, remaining, revised)
  SPELL(Promised, order, promise)
  SPELL(Promise, date, earliest, latest, is_estimate)
  SPELL(Workload, work, clear_at)
  SPELL(Report, job, machine)
  SPELL(Report::Position, job, state, operation, phase)
  SPELL(Projected, orders, first_change)
  SPELL(ProjectedOrder, order, release, end)
  SPELL(Urgency, wanted, is_timed)
  SPELL(WorkRange, least, most, scarcity)
  SPELL(Closed, order, cancelled)
  SPELL(Start, sequence, job, operation, attempt, setup, time, label)
  SPELL(Label, order_id, operation, stage, family, fatigue, recovery)
  SPELL(Query, token)
  SPELL(Started, sequence)
  SPELL(Done, sequence, needs_rework, rework_time, failed)
  SPELL(Down, cause, repair)
  SPELL(State, sequence, busy, condition, repair, token, needs_rework, rework_time, failed)

  SPELL(Packet, boot, epoch, number, accepted, contents)
  SPELL(Contents, message)
  SPELL(Beat, jobs, unsent, refused, sent, condition, busy, slowness, order)
  SPELL(Leg, job, number)
  SPELL(Starting, keeper, leg, attempt)
  SPELL(Arrived, leg)
  SPELL(Fence, machine, epoch, witnesses, keepers)
  SPELL(Fenced, machine, reissued)
  SPELL(Contact, peer, change, boot)

  SPELL(Request, token, body)
  SPELL(AddOrder, id, product, due, due_in, terms)
  SPELL(ListOrders, id, from, open_only, with_terms)
  SPELL(FenceMachine, machine, epoch)
  SPELL(Decide, leg, verdict)
  SPELL(Reply, token, answer)
  SPELL(Answer, refusal, try_later, now, repeated, orders, more, status)
  SPELL(OrderEntry, number, id, product, quantity, arrival, due, status, releases, forecast,
        first_forecast, end, terms, promise)
  SPELL(ShopStatus, orders, pooled_jobs, agents, doubts)
  SPELL(OrderCounts, open, completed, cancelled, scrapped)
  SPELL(AgentEntry, address, heard, boot, beat, epoch, fencing, reissued, order_id, fenced)
  SPELL(Doubt, leg, order_id, operation, machine, attempt)

  SPELL(Identity, boot, epoch)
  SPELL(LinkCount, peer, epoch, sent, accepted)
  SPELL(Outgoing, to, number, contents)
  SPELL(HeldJob, since, job)
  SPELL(RoutedJob, machine, epoch, started, job)
  SPELL(Fencing, machine, epoch, awaited, reissued)
  SPELL(MachineWork, tooling, running, cancelled)
  SPELL(CancelledOrder, order)
  SPELL(Learned, learned_parameters)
  SPELL(LearnedParameter, name, value, product, machine, stage, operations)
  SPELL(OrderTerms, number, order)
  SPELL(OrderState, number, releases, unfinished, on_floor, last_end, cancelled, scrapped, forecast,
        promise)
  SPELL(Booking, job, loads, from_pool, urgent)

  SPELL(JobId, order, part)
  SPELL(Job, id, order_id, key, product, arrival, due, early_cost, late_cost, part, latest_ends,
        state, operation, attempt, rework, plan, plan_version, awaited, holds, origins,
        waiting_since, returned, must_stay, legs, keeper, receipt, urgency, doubted_at)
  SPELL(RouteState, done, marks)
  SPELL(Assignment, operation, machine)
  SPELL(Origin, stage, machine, left, next, operations)
  SPELL(Ticket, arrival, due, time, setup, mean_time, work_left, total_work, tooling, late_cost,
        operations_left, urgency, latest_end, next_stage, next_time, next_queue, order_work)
  SPELL(Tooling, job, family, stage)
  SPELL(MachineStatus, number, activity, queue, receipts)
  SPELL(Activity, condition, busy, running, repair, tooling, slowness, busy_share, memory)
  SPELL(Receipt, stage, jobs)

  SPELL(Order, id, product, arrival, due, terms, cancel_at)
  SPELL(Terms, quantity, early_cost, late_cost, reject_cost)
  SPELL(Product, id, parts)
  SPELL(Part, name, parent, operations, route, fatigue, recovery, path, joins, join_stage, awaited,
        before, after, own, order_work, later_work_range, later)
  SPELL(Step, kind, first, end, branches)
  SPELL(Operation, name, stage, times, draws, family, mean_time)
  SPELL(MachineTime, machine, time)
  SPELL(Work, time, operations)

  SPELL(CoordinatorSettings, rules, machines, directory, profiles, workers, transport, floor)
  SPELL(FloorSettings, stages, machines, transport)
  SPELL(Worker, fatigue, recovery, difficulty, calibration)
  SPELL(Directory, machines, stages, products)
  SPELL(Directory::NamedMachine, name, id)
  SPELL(Directory::StageMachines, id, machines)
  SPELL(Directory::NamedProduct, name, product)
  SPELL(StageSettings, rules, id, machines, transport, up_to_bottleneck, progress, workload_readers)
  SPELL(MachineSettings, rules, profile, stages, stage_size, status, progress, learns)
  SPELL(HouseRules, policy, unit, seed, link)
  SPELL(LinkTiming, resend, beat, silence)
  SPELL(Policy, release, routing, dispatch, forecasts, breakdowns, patience, goal, service,
        projection)
  SPELL(RuleSpec, name, parameters, place)
  SPELL(Parameter, key, value, place)
  SPELL(SourceLocation, source, line)
  SPELL(MachineProfile, id, setups, shifts)
  SPELL(SetupRule, stage, machine, from, to, time, salt)
  SPELL(Distribution, shape, parameters)
  SPELL(Interval, from, to)
  SPELL(Transport, rules)
  SPELL(Transport::Rule, from, to, time)
#undef SPELL

  const Names* names_;
  std::string text_;
};

}  // namespace takt
