#include "launch/emulation/emulated_machines.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "sim/stop_machines.h"

namespace takt {

EmulatedMachines::EmulatedMachines(const Scenario& scenario)
    : scenario_(&scenario), checker_(scenario.names) {
  MachineLog& log = *this;
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    machines_.emplace_back(MachineId(i), scenario, log);
    event_queue_.add({Address::controller_of(MachineId(i)), Time(), {Wake::Reason::boot}});
  }
}

void EmulatedMachines::advance(Time now, std::vector<Letter>& out) {
  for (std::vector<Letter> none;; event_queue_.advance(none)) {
    while (std::vector<Alarm>* alarms = event_queue_.take_due_alarms()) {
      for (const Alarm& alarm : std::exchange(*alarms, {})) {
        Message wake = alarm.wake;
        deliver(alarm.owner.machine(), wake, event_queue_.now(), out);
      }
    }
    if (next_time().value_or(kNever) > now) return;
  }
}

bool EmulatedMachines::receive(MachineId machine, Message message, Time now,
                               std::vector<Letter>& out) {
  advance(now, out);
  const auto* start = std::get_if<Start>(&message);
  const SimulatedMachine& controller = this->machine(machine);
  const bool starts = start != nullptr && start->sequence > controller.sequence();
  if (starts && !(start->label && checker_.note_start(machine, *start, controller.is_busy()))) {
    return false;
  }
  if (starts) accepted_starts_.push_back({now, machine, *start});
  deliver(machine, message, now, out);
  advance(now, out);
  return starts;
}

void EmulatedMachines::deliver(MachineId machine, Message& message, Time now,
                               std::vector<Letter>& out) {
  Effects effects;
  Turn turn(Address::controller_of(machine), {now, now}, effects);
  Turn diverted = turn.diverted(out);
  machines_.at(machine.index()).handle(Address::of(machine), message, diverted);
  for (const Alarm& alarm : effects.alarms) event_queue_.add(alarm);
}

Workpiece EmulatedMachines::workpiece(const Start& command) const {
  const Label& label = *command.label;
  return {job_key(label.order_id, command.job.part), label.fatigue, label.recovery};
}

void EmulatedMachines::note(const Attempt& attempt) {
  attempts_.push_back(attempt);
  checker_.note_end(attempt);
}

Time EmulatedMachines::end_of(const std::vector<OrderEntry>& history) const {
  Time end = attempts_.empty() ? Time() : attempts_.back().end;
  for (const OrderEntry& entry : history) {
    end = std::max(
        end, entry.status == OrderStatus::completed ? entry.arrival : entry.end.value_or(end));
  }
  return end;
}

RunResult EmulatedMachines::result(const std::vector<OrderEntry>& history, const Names& names,
                                   Time end, const HostFigures& host) const {
  Scenario scenario = *scenario_;
  scenario.names.products = names.products;
  EmulatedMachines replay(scenario);
  std::vector<Letter> discarded;
  std::set<std::string> unfinished_at_end;
  for (const auto& [at, machine, start] : accepted_starts_) {
    if (at <= end) replay.receive(machine, start, at, discarded);
    discarded.clear();
  }
  for (const Attempt& attempt : attempts_) {
    if (attempt.end > end) unfinished_at_end.insert(attempt.command.label->order_id);
  }
  std::vector<OrderEntry> history_at_end = history;
  for (OrderEntry& entry : history_at_end) {
    if (unfinished_at_end.contains(entry.id)) entry.end.reset();
  }
  return replay.build_result(history_at_end, end, host);
}

RunResult EmulatedMachines::build_result(const std::vector<OrderEntry>& history, Time end,
                                         const HostFigures& host) {
  std::vector<Letter> discarded;
  advance(end, discarded);
  std::vector<MachineTimes> times = stop_machines(machines_, end);

  RunRecorder recorder(*scenario_, /*keeps_rows=*/true);
  // The recorder counts orders from 0, while a recovery can leave gaps in their numbers.
  std::map<std::string, OrderNumber> positions;
  for (const OrderEntry& entry : history) {
    const auto number = static_cast<OrderNumber>(positions.size());
    positions[entry.id] = number;
    auto order = std::make_shared<Order>(*entry.terms);
    const bool was_aborted = entry.end && entry.status != OrderStatus::completed;
    order->cancel_at = was_aborted ? *entry.end : kNever;
    recorder.open(std::move(order));
    std::vector<std::pair<Time, PartIndex>> releases;
    for (PartIndex part = 0; part < entry.releases.size(); ++part) {
      if (entry.releases[part] != kNever) releases.emplace_back(entry.releases[part], part);
    }
    std::ranges::sort(releases);
    for (const auto& [time, part] : releases) recorder.note(Released{{number, part}}, time);
    if (entry.promise) recorder.note(Promised{number, *entry.promise});
    if (entry.first_forecast) recorder.note(Outlook{{number}}, *entry.first_forecast);
  }
  for (Attempt attempt : attempts_) {
    const auto position = positions.find(attempt.command.label->order_id);
    if (position == positions.end()) continue;
    // An order that was rebuilt from its jobs may lack the parts that were finished.
    const std::vector<Part>& parts = history[position->second].terms->product->parts;
    const PartIndex part = attempt.command.job.part;
    if (part >= parts.size() || attempt.command.operation >= parts[part].operations.size())
      continue;
    attempt.command.job.order = position->second;
    recorder.note(attempt);
  }
  for (const Outage& outage : outages_) recorder.note(outage);
  for (const OrderEntry& entry : history) {
    if (entry.end)
      recorder.note(Closed{positions.at(entry.id), entry.status != OrderStatus::completed});
  }
  RunResult result = recorder.finish_run(end, std::move(times), host);
  // Orders are numbered as they reached the coordinator, which a fault may have changed.
  std::ranges::stable_sort(result.record.orders, {}, &OrderRecord::arrival);
  return result;
}

}  // namespace takt
