#pragma once

#include <fmt/core.h>

#include <string>
#include <type_traits>
#include <variant>

#include "node/wire/codec.h"

namespace takt {

/// Writes out every field of a value, with names for ids, so that values from two processes can be
/// compared. A struct that gains a field stops this compiling, until the wire has been thought of.
class FieldDump {
 public:
  template <typename Value>
  static std::string of(const Value& value, const Names& names) {
    FieldDump dump(names);
    dump.add(value);
    return dump.text_;
  }

 private:
  explicit FieldDump(const Names& names) : names_(&names) {}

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
  void add(Quantity quantity) { text_ += quantity.text(); }
  void add(StageId id) { add_name(names_->stages, id); }
  void add(MachineId id) { add_name(names_->machines, id); }
  void add(ProductId id) { add_name(names_->products, id); }
  void add(FamilyId id) { add_name(names_->families, id); }
  void add(Address address) { text_ += address.text(*names_); }
  void add(const SetupTable& table) { add(table.rules()); }
  void add(const Calendar& calendar) {
    add_all("Calendar", calendar.week().shifts(), calendar.clock_changes(), calendar.closures());
  }
  /// A picture never leaves the coordinator's process.
  void add(const std::shared_ptr<const ShopPicture>& picture) { add(picture != nullptr); }
  void add(const std::shared_ptr<const CustomRule>& rule) { add(rule != nullptr); }
  void add(ClockChange change) { add_all("ClockChange", change.at, change.ahead); }

  /// The archive, background tasks and forecast providers belong to one process, and are never
  /// sent.
  void add(const Effects& whole) {
    const auto& [letters, alarms, has_journal, entries, must_sync, must_restart, archive,
                 runs_tasks, tasks, traces, routings, shortcuts, direct_asks] = whole;
    add_all("Effects", letters, alarms, has_journal, entries, must_sync, routings);
  }

#define DUMP_FIELDS(Type, ...)         \
  void add(const Type& whole) {        \
    const auto& [__VA_ARGS__] = whole; \
    add_all(#Type, __VA_ARGS__);       \
  }

  DUMP_FIELDS(Letter, from, to, message)
  DUMP_FIELDS(Alarm, owner, at, wake)
  DUMP_FIELDS(JournalEntry, key, fact)
  DUMP_FIELDS(FactKey, kind, peer, first, second)
  DUMP_FIELDS(Clocks, shop, link)
  DUMP_FIELDS(Delivery, clocks, letters, traces)
  DUMP_FIELDS(RoutingRecord::Option, operation, machine, time, stay, heard)
  DUMP_FIELDS(RoutingRecord, stage, began, time, order, asked_about, chooses_operation, options,
              chosen)

  DUMP_FIELDS(Wake, reason, token)
  DUMP_FIELDS(Handover, job)
  DUMP_FIELDS(Ask, enquiry, option, ticket)
  DUMP_FIELDS(Forecast, enquiry, option, broken, received, ahead, setup, repair, stay, backlog,
              busy_share, added_deviation)
  DUMP_FIELDS(Status, status)
  DUMP_FIELDS(Feedback, product, machine, next, operations, delay, max_delay)
  DUMP_FIELDS(DemandChange, change)
  DUMP_FIELDS(Lateness, product, mean)
  DUMP_FIELDS(Progress, job, done, last)
  DUMP_FIELDS(Cancel, order)
  DUMP_FIELDS(Forget, order)
  DUMP_FIELDS(Programme, version, grace, itineraries)
  DUMP_FIELDS(Itinerary, job, visits)
  DUMP_FIELDS(Itinerary::Visit, operation, machine, start, turn)
  DUMP_FIELDS(Underway, job, done, takes, plan)
  DUMP_FIELDS(PlaceOrder, order)
  DUMP_FIELDS(CancelOrder, id)
  DUMP_FIELDS(Released, job)
  DUMP_FIELDS(Outlook, job, remaining, revised)
  DUMP_FIELDS(Promised, order, promise)
  DUMP_FIELDS(Promise, date, earliest, latest, is_estimate)
  DUMP_FIELDS(Workload, work, clear_at)
  DUMP_FIELDS(Report, job, machine)
  DUMP_FIELDS(Report::Position, job, state, operation, phase)
  DUMP_FIELDS(Projected, orders, first_change, operations)
  DUMP_FIELDS(ProjectedOperation, job, operation, machine, time)
  DUMP_FIELDS(Quoted, without, with)
  DUMP_FIELDS(ProjectedOrder, order, release, end)
  DUMP_FIELDS(Urgency, wanted, is_timed)
  DUMP_FIELDS(WorkRange, least, most, scarcity)
  DUMP_FIELDS(Closed, order, cancelled)
  DUMP_FIELDS(Start, sequence, job, operation, attempt, setup, time, label)
  DUMP_FIELDS(Label, order_id, operation, stage, family, fatigue, recovery, quantity, product, due)
  DUMP_FIELDS(WorkReport, phase, since_start, since_end, worked, made, scrapped, started_by, user)
  DUMP_FIELDS(Query, token, confirmed, withdrawn, recalled)
  DUMP_FIELDS(DeviceProblem, description)
  DUMP_FIELDS(Started, sequence, work)
  DUMP_FIELDS(Done, sequence, needs_rework, rework_time, failed, work)
  DUMP_FIELDS(Down, cause, repair)
  DUMP_FIELDS(State, sequence, busy, condition, repair, token, needs_rework, rework_time, failed,
              work, is_station, users_version)

  DUMP_FIELDS(Revise, order, revision, paused, spec, latest_ends)
  DUMP_FIELDS(MachineUse, machine, version, drained_since, maintenance)
  DUMP_FIELDS(HistoryEvent, type, time, number, job, order_id, operation, operation_index, attempt,
              stage, machine, product, user, quantity, scrapped, due, times, needs_rework, window,
              detail)
  DUMP_FIELDS(HistoryEvent::Times, started, setup, planned, actual)
  DUMP_FIELDS(EventMark, epoch, count)
  DUMP_FIELDS(PendingEvent, mark, event)
  DUMP_FIELDS(EventBatch, events)
  DUMP_FIELDS(EventsStored, mark)
  DUMP_FIELDS(ListedJob, job, revision, label, ticket)
  DUMP_FIELDS(JobList, jobs)
  DUMP_FIELDS(Pick, order_id, operation)
  DUMP_FIELDS(User, name, role, token_hash)
  DUMP_FIELDS(UserList, version, users)

  DUMP_FIELDS(Packet, boot, epoch, number, accepted, contents, journals)
  DUMP_FIELDS(Contents, message)
  DUMP_FIELDS(Beat, jobs, unsent, refused, sent, condition, busy, slowness, order, elapsed,
              expected, overrun, problem, off_shift, use_version, users_version, takes_changes,
              settings_version, parked, parked_orders, dropped, epochs)
  DUMP_FIELDS(MachineEpoch, machine, epoch)
  DUMP_FIELDS(Leg, job, number)
  DUMP_FIELDS(Starting, keeper, leg, attempt)
  DUMP_FIELDS(Arrived, leg)
  DUMP_FIELDS(Fence, machine, epoch, witnesses, keepers)
  DUMP_FIELDS(Fenced, machine, reissued)
  DUMP_FIELDS(Contact, peer, change, boot)

  DUMP_FIELDS(JournalPosition, run, changes)
  DUMP_FIELDS(JournalHeader, generation, position, ancestor, seen)
  DUMP_FIELDS(JournalFault, reason, detail, witness, epoch)
  DUMP_FIELDS(JournalStatus, header, epoch, fault, surveyed)
  DUMP_FIELDS(Survey, generation, first)
  DUMP_FIELDS(Inventory, generation, run, first, total, page)
  DUMP_FIELDS(FactList, facts)
  DUMP_FIELDS(Resume, generation, keeps_jobs, preamble, epochs)
  DUMP_FIELDS(Dispatched, machine, started, job)
  DUMP_FIELDS(RecoveryReport, generation, time, recovered, fenced, rebuilt_jobs, doubted_jobs,
              rebuilt_orders, orders_may_be_missing, abandoned_orders, unknown)
  DUMP_FIELDS(RecoveryStatus, in_progress, awaited, last)
  DUMP_FIELDS(JournalState, generation, surveyed, preamble, ancestors)
  DUMP_FIELDS(PeerPosition, peer, epoch, position)
  DUMP_FIELDS(Recovery, without, user, last, members)
  DUMP_FIELDS(Recovery::Member, agent, keeps_jobs, preamble, epoch)

  DUMP_FIELDS(Request, token, body, user)
  DUMP_FIELDS(Recover, agent, without)
  DUMP_FIELDS(AddOrder, id, product, due, due_in, terms, done)
  DUMP_FIELDS(QuoteOrder, order)
  DUMP_FIELDS(AmendOrder, id, due, due_in, quantity, costs)
  DUMP_FIELDS(AddOrders, rows)
  DUMP_FIELDS(AddOrders::Row, order, update)
  DUMP_FIELDS(PauseOrder, id, paused)
  DUMP_FIELDS(ShowOrder, id)
  DUMP_FIELDS(ChangeMachine, machine, action, window)
  DUMP_FIELDS(ListEvents, since, order_id, from, to, limit, without_order)
  DUMP_FIELDS(AskTimeline, window)
  DUMP_FIELDS(AskSnapshot, plant_only, repool)
  DUMP_FIELDS(AddUser, user)
  DUMP_FIELDS(RemoveUser, name)
  DUMP_FIELDS(ListOrders, id, from, open_only, with_terms, search, at_risk, open_since, limit)
  DUMP_FIELDS(FenceMachine, machine, epoch)
  DUMP_FIELDS(Decide, leg, verdict)
  DUMP_FIELDS(Reply, token, answer)
  DUMP_FIELDS(Answer, refusal, try_later, now, repeated, orders, more, status, refusal_kind, notes,
              read_only, added, amended, makes_late, jobs, operations, complete, off_shift, events,
              first_event, last_event, users, picture, document)
  DUMP_FIELDS(DelayedOrder, id, due, before, after)
  DUMP_FIELDS(JobEntry, part, place, operation, stage, machine, quantity)
  DUMP_FIELDS(OperationEntry, kind, order_id, operation, machine, time, at_risk)
  DUMP_FIELDS(ClosedTime, machine, time)
  DUMP_FIELDS(OrderEntry, number, id, product, quantity, arrival, due, status, releases, forecast,
              first_forecast, end, terms, promise, projected, costs, yield)
  DUMP_FIELDS(ShopStatus, orders, pooled_jobs, agents, doubts, at_risk, settings_version, recovery,
              failed_tasks, copies)
  DUMP_FIELDS(CopyStatus, agent, host, state, problem, hears)
  DUMP_FIELDS(DecideMany, legs, verdict)
  DUMP_FIELDS(ClockStep, by)
  DUMP_FIELDS(OrderCounts, open, completed, cancelled, scrapped)
  DUMP_FIELDS(AgentEntry, address, heard, boot, beat, epoch, fencing, reissued, order_id, fenced,
              use, journal_fault)
  DUMP_FIELDS(Doubt, leg, order_id, operation, machine, attempt, unverified)

  DUMP_FIELDS(Identity, boot, epoch)
  DUMP_FIELDS(LinkCount, peer, epoch, sent, accepted)
  DUMP_FIELDS(Outgoing, to, number, contents)
  DUMP_FIELDS(HeldJob, since, job)
  DUMP_FIELDS(RoutedJob, machine, epoch, started, job)
  DUMP_FIELDS(Fencing, machine, epoch, awaited, reissued)
  DUMP_FIELDS(MachineWork, tooling, running, cancelled, worked, working_since, last_tooling)
  DUMP_FIELDS(EventLogState, count, is_broken, attempt)
  DUMP_FIELDS(EventLogState::Attempt, start, started, is_paused, worked, working_since)
  DUMP_FIELDS(EventCursor, machine, mark, complete_from)
  DUMP_FIELDS(ArchiveTotals, last_event, next_order, orders)
  DUMP_FIELDS(PastOrder, order, state)
  DUMP_FIELDS(Expiry, before)
  DUMP_FIELDS(CancelledOrder, order)
  DUMP_FIELDS(Learned, learned_parameters)
  DUMP_FIELDS(LearnedParameter, name, value, product, machine, stage, operations)
  DUMP_FIELDS(OrderTerms, number, order)
  DUMP_FIELDS(OrderState, number, releases, unfinished, on_floor, last_end, cancelled, scrapped,
              forecast, promise, revision, paused, yield)
  DUMP_FIELDS(Booking, job, loads, from_pool, urgent)

  DUMP_FIELDS(JobId, order, part)
  DUMP_FIELDS(Job, id, order_id, key, product, arrival, due, early_cost, late_cost, quantity, yield,
              revision, paused, part, latest_ends, state, operation, attempt, rework, plan,
              plan_version, awaited, holds, origins, waiting_since, returned, must_stay, legs,
              keeper, receipt, urgency, doubted_at, unverified_from)
  /// The index is derived from the marks, and is not sent.
  void add(const RouteState& whole) {
    const auto& [done, marks, index] = whole;
    add_all("RouteState", done, marks);
  }
  DUMP_FIELDS(Assignment, operation, machine)
  DUMP_FIELDS(Origin, stage, machine, left, next, operations)
  DUMP_FIELDS(Ticket, arrival, due, time, setup, mean_time, work_left, total_work, tooling,
              late_cost, operations_left, urgency, latest_end, next_stage, next_time, next_queue,
              order_work)
  DUMP_FIELDS(Tooling, job, family, stage)
  DUMP_FIELDS(MachineStatus, number, activity, queue, receipts)
  DUMP_FIELDS(Activity, condition, busy, running, repair, tooling, slowness, busy_share, memory)
  DUMP_FIELDS(Receipt, stage, jobs)

  DUMP_FIELDS(Order, id, product, arrival, due, terms, cancel_at, done, running, release)
  DUMP_FIELDS(RunningOperation, operation, machine, left)
  DUMP_FIELDS(Terms, quantity, early_cost, late_cost, reject_cost)
  DUMP_FIELDS(Product, id, parts)
  DUMP_FIELDS(Part, name, parent, operations, route, fatigue, recovery, path, joins, join_stage,
              awaited, before, after, own, order_work, later_work_range, later_work)
  DUMP_FIELDS(Step, kind, first, end, branches)
  DUMP_FIELDS(Operation, name, stage, times, draws, family, mean_time, is_underway)
  DUMP_FIELDS(MachineTime, machine, time)
  DUMP_FIELDS(Work, time, operations)

  DUMP_FIELDS(CoordinatorSettings, rules, machines, directory, profiles, workers, transport, floor)
  DUMP_FIELDS(FloorSettings, stages, machines, transport)
  DUMP_FIELDS(Worker, fatigue, recovery, difficulty, calibration)
  DUMP_FIELDS(Directory, machines, stages, products, retention)
  DUMP_FIELDS(Directory::NamedMachine, name, id)
  DUMP_FIELDS(Directory::StageMachines, id, machines, name)
  DUMP_FIELDS(Directory::NamedProduct, name, product)
  DUMP_FIELDS(StageSettings, rules, id, machines, transport, up_to_bottleneck, progress,
              workload_readers, former_machines)
  DUMP_FIELDS(MachineSettings, rules, profile, stages, stage_size, status, progress, learns,
              overrun_factor, set_up_for, slowness)
  DUMP_FIELDS(HouseRules, policy, unit, seed, link, settings_version)
  DUMP_FIELDS(LinkTiming, resend, beat, silence, command_lifetime)
  DUMP_FIELDS(Policy, release, routing, dispatch, forecasts, breakdowns, patience, goal, service,
              projection)
  DUMP_FIELDS(RuleSpec, name, parameters, place, custom)
  DUMP_FIELDS(Parameter, key, value, place)
  DUMP_FIELDS(SourceLocation, source, line)
  DUMP_FIELDS(MachineProfile, id, setups, shifts)
  DUMP_FIELDS(SetupRule, stage, machine, from, to, time, salt)
  DUMP_FIELDS(Distribution, shape, parameters)
  DUMP_FIELDS(Interval, from, to)
  DUMP_FIELDS(Transport, rules)
  DUMP_FIELDS(Transport::Rule, from, to, time)
#undef DUMP_FIELDS

  const Names* names_;
  std::string text_;
};

}  // namespace takt
