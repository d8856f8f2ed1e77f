#pragma once

#include <list>
#include <map>
#include <set>
#include <string>

#include "coordinator/scripted_process.h"
#include "coordinator/settings/reconfigure.h"

namespace takt {

/// All the agents of a shop, on a network and a clock that move only when a test moves them.
///
/// Reliable messages, their acknowledgements, news of an epoch, `Start` and `Done` stay in flight
/// until they are delivered or dropped. All else is routine: it arrives at once, and is not
/// printed.
class ScriptedShop {
 public:
  /// Chooses among the messages in flight.
  struct Selection {
    Address from;
    Address to;
    std::optional<std::uint64_t> number;  ///< of a reliable message
  };

  explicit ScriptedShop(Scenario scenario) : scenario_(std::move(scenario)) {
    world_.names = &scenario_.names;
    world_.note = [this](Address agent, const std::string& text) {
      print(name(agent) + " " + text);
    };
    deployed_ = configure_agents(scenario_, Faults::any);
    for (const AgentSettings& settings : deployed_)
      processes_.try_emplace(address_of(settings), settings, world_);
    for (auto& [address, process] : processes_) process.start();
    route();
  }

  /// Makes new settings, which no agent has until `install`. All agents share their ids here, so
  /// the scenario must list the old names first. If it `forgets`, it keeps no former machines, as
  /// release 0.1 did not.
  void deploy(Scenario scenario, bool forgets = false) {
    const auto extends = [](const auto& now, const auto& before) {
      return std::ranges::mismatch(before.all(), now.all()).in1 == before.all().end();
    };
    if (!extends(scenario.names.stages, names().stages) ||
        !extends(scenario.names.machines, names().machines))
      throw std::invalid_argument("the scenario changes the order of the stages or machines");
    scenario_ = std::move(scenario);
    if (forgets) deployed_.resize(1);
    deployed_ = reconfigure_agents(deployed_, scenario_);
  }

  const std::vector<AgentSettings>& deployed() const { return deployed_; }

  void install(const AgentSettings& settings) {
    processes_.try_emplace(address_of(settings), settings, world_).first->second.install(settings);
    route();
  }

  const Names& names() const { return scenario_.names; }
  std::string name(Address address) const { return address.text(names()); }
  const std::map<Address, ScriptedProcess>& processes() const { return processes_; }
  ScriptedProcess& process(Address agent) { return processes_.at(agent); }

  void print(const std::string& line) { output_.push_back(line); }
  std::vector<std::string> take_output() { return std::exchange(output_, {}); }

  /// Sorts what has been sent into routine messages, which it delivers, and messages in flight.
  void route() {
    for (; !world_.sent.empty(); world_.sent.pop_front()) route(std::move(world_.sent.front()));
  }

  void advance(Duration length) {
    const Time end = world_.now + length;
    while (true) {
      ScriptedProcess& first = std::ranges::min_element(processes_, {}, [](const auto& each) {
                                 return each.second.next_flush();
                               })->second;
      if (first.next_flush() > end) break;
      world_.now = std::max(world_.now, first.next_flush());
      first.flush();
      route();
    }
    world_.now = end;
  }

  /// The coordinator's answer, or null if it gives none.
  std::shared_ptr<const Answer> request(RequestBody body) {
    world_.sent.emplace_back(Address::desk(), Address::coordinator(),
                             Request{1, std::make_shared<RequestBody>(std::move(body))});
    route();
    return std::exchange(answer_, nullptr);
  }

  /// Delivers until nothing is in flight. It does not print acknowledgements.
  void deliver_all() {
    for (; !in_flight_.empty(); in_flight_.pop_front()) {
      const auto* packet = std::get_if<Packet>(&in_flight_.front().letter.message);
      const bool is_acknowledgement =
          packet != nullptr && packet->number == 0 && !is_new_epoch(in_flight_.front().letter);
      deliver(in_flight_.front(), !is_acknowledgement);
    }
  }

  void deliver(const Selection& selection) {
    for (InFlight& message : take(selection)) deliver(message, true);
  }

  void drop(const Selection& selection) {
    for (const InFlight& message : take(selection)) print(message.text + " (dropped)");
  }

  void duplicate(const Selection& selection) {
    for (const auto& [letter, text] : take(selection)) {
      for (int copy = 0; copy < 2; ++copy)
        in_flight_.push_back({{letter.from, letter.to, copy_of(letter.message)}, text});
    }
  }

  void print_in_flight() {
    for (const InFlight& message : in_flight_) print(message.text);
    if (in_flight_.empty()) print("nothing");
  }

  /// An isolated agent reaches no other agent, but a machine still reaches its controller, unless
  /// that is isolated.
  void isolate(Address agent) { isolated_.insert(agent); }
  void reconnect(Address agent) { isolated_.erase(agent); }

  void finish(MachineId machine, const Done& outcome) {
    world_.sent.emplace_back(Address::controller_of(machine), Address::of(machine),
                             controllers_[machine].finish(outcome));
  }

  bool is_busy(MachineId machine) { return controllers_[machine].is_busy(); }

  /// Sets the clock of every agent.
  void step_clock(Duration by) {
    world_.clock_error += by;
    for (auto& [address, process] : processes_) {
      Message step = ClockStep{by};
      if (process.is_reachable()) process.receive(address, step);
    }
    route();
  }

  void reset_controller(MachineId machine) { controllers_.erase(machine); }

  static std::string text_of(const Job& job) {
    return MessageFormat::job(job) + attempt_text(job.attempt) +
           (job.doubted_at ? ", in doubt" : "") + (job.unverified_from ? ", unverified" : "");
  }

 private:
  struct InFlight {
    Letter letter;
    std::string text;
  };

  static std::string attempt_text(std::uint32_t attempt) {
    return attempt > 1 ? ", attempt " + std::to_string(attempt) : "";
  }

  static std::string quantity_text(const Start& start) {
    if (start.label->quantity == 1) return "";
    return ", " + start.label->quantity.text() + " pieces in " +
           std::to_string(start.time.micros() / kMinute.micros()) + " minutes";
  }

  void route(Letter letter) {
    auto* packet = std::get_if<Packet>(&letter.message);
    if (const auto* reply = std::get_if<Reply>(&letter.message)) {
      answer_ = reply->answer;
      for (const OrderEntry& order : answer_->orders) order_ids_[order.number] = order.id;
    } else if (packet != nullptr && packet->number == 0) {
      if (!is_lost(letter)) route_unnumbered(letter, *packet);
    } else if (packet != nullptr || std::holds_alternative<Start>(letter.message) ||
               std::holds_alternative<Done>(letter.message)) {
      put_in_flight(std::move(letter));
    } else if (!is_lost(letter)) {
      hand_to_receiver(letter);
    }
  }

  /// Any packet carries an acknowledgement. One that is awaited is split from a routine message,
  /// so that a heartbeat does not take it past the script.
  void route_unnumbered(Letter& letter, Packet& packet) {
    if (!process(letter.to).is_serving() ||
        packet.journals.generation != process(letter.to).generation()) {
      hand_to_receiver(letter);
      return;
    }
    if (is_new_epoch(letter)) {
      put_in_flight({letter.from, letter.to,
                     Packet{packet.boot, packet.epoch, 0, 0, nullptr, packet.journals}});
      return;
    }
    if (process(letter.to).awaits_acknowledgement(letter.from, packet.accepted)) {
      put_in_flight({letter.from, letter.to,
                     Packet{packet.boot, packet.epoch, 0, std::exchange(packet.accepted, 0),
                            nullptr, packet.journals}});
      if (!packet.contents) return;
    }
    hand_to_receiver(letter);
  }

  /// A message that is sent again while it is still in flight counts as one.
  void put_in_flight(Letter letter) {
    std::string text = name(letter.from) + " > " + name(letter.to) + ": " + text_of(letter);
    const auto same = std::ranges::find(in_flight_, text, &InFlight::text);
    if (same == in_flight_.end()) {
      in_flight_.push_back({std::move(letter), std::move(text)});
    } else if (boot_of(same->letter) != boot_of(letter)) {
      same->letter = std::move(letter);
    }
  }

  static std::uint64_t boot_of(const Letter& letter) {
    const auto* packet = std::get_if<Packet>(&letter.message);
    return packet != nullptr ? packet->boot : 0;
  }

  std::list<InFlight> take(const Selection& selection) {
    std::list<InFlight> taken;
    for (auto next = in_flight_.begin(); next != in_flight_.end();) {
      const auto message = next++;
      const Letter& letter = message->letter;
      if (letter.from != selection.from || letter.to != selection.to) continue;
      if (selection.number && std::get<Packet>(letter.message).number != selection.number) continue;
      taken.splice(taken.end(), in_flight_, message);
    }
    EXPECT_FALSE(taken.empty()) << "nothing is in flight from " << name(selection.from) << " to "
                                << name(selection.to);
    return taken;
  }

  void deliver(InFlight& message, bool is_printed) {
    const bool lost = is_lost(message.letter);
    if (is_printed) print(message.text + (lost ? " (lost)" : ""));
    if (!lost) hand_to_receiver(message.letter);
    route();
  }

  void hand_to_receiver(Letter& letter) {
    if (letter.to.is_agent()) {
      process(letter.to).receive(letter.from, letter.message);
    } else if (auto answer = controllers_[letter.to.machine()].receive(letter.message)) {
      world_.sent.emplace_back(letter.to, letter.from, std::move(*answer));
    }
  }

  bool is_lost(const Letter& letter) const {
    if (!letter.to.is_agent()) return isolated_.contains(letter.to);
    if (!processes_.contains(letter.to)) return true;
    const bool is_cut = isolated_.contains(letter.from) || isolated_.contains(letter.to);
    return !processes_.at(letter.to).is_reachable() || (letter.from.is_agent() && is_cut);
  }

  bool is_new_epoch(const Letter& letter) const {
    return letter.to.role() == Address::Role::machine && processes_.contains(letter.to) &&
           std::get<Packet>(letter.message).epoch > processes_.at(letter.to).epoch();
  }

  std::string text_of(const Letter& letter) const {
    const auto* packet = std::get_if<Packet>(&letter.message);
    if (packet == nullptr) return text_of(letter.message);
    const std::string epoch = "epoch " + std::to_string(packet->epoch);
    if (packet->number == 0 && is_new_epoch(letter)) return "new " + epoch;
    const std::string text = packet->number == 0 ? "ack #" + std::to_string(packet->accepted)
                                                 : "#" + std::to_string(packet->number) + " " +
                                                       text_of(packet->contents->message);
    return packet->epoch > 0 ? text + " (" + epoch + ")" : text;
  }

  std::string text_of(const Message& message) const {
    if (const auto* handover = std::get_if<Handover>(&message)) return text_of(*handover->job);
    if (const auto* request = std::get_if<Starting>(&message))
      return "lease request for " + id_of(request->leg.job.order) + attempt_text(request->attempt);
    if (const auto* arrived = std::get_if<Arrived>(&message))
      return id_of(arrived->leg.job.order) + " has arrived";
    if (const auto* start = std::get_if<Start>(&message)) {
      return "start " + std::to_string(start->sequence) + ", " + start->label->order_id + " " +
             start->label->operation + attempt_text(start->attempt) + quantity_text(*start);
    }
    if (const auto* done = std::get_if<Done>(&message)) {
      return "done " + std::to_string(done->sequence) + (done->failed ? ", failed" : "") +
             (done->needs_rework ? ", needs rework" : "");
    }
    if (const auto* cancel = std::get_if<Cancel>(&message)) return "cancel " + id_of(cancel->order);
    if (const auto* revise = std::get_if<Revise>(&message)) {
      return "revision " + std::to_string(revise->revision) + " of " + revise->spec->id +
             (revise->paused ? ", paused" : "");
    }
    if (const auto* forget = std::get_if<Forget>(&message)) return "forget " + id_of(forget->order);
    return describe(message, names(), scenario_.unit);
  }

  std::string id_of(OrderNumber order) const {
    const auto known = order_ids_.find(order);
    return known != order_ids_.end() ? known->second : "order " + std::to_string(order);
  }

  Scenario scenario_;
  std::vector<AgentSettings> deployed_;
  ScriptedProcess::World world_;
  std::map<Address, ScriptedProcess> processes_;
  std::map<MachineId, ScriptedController> controllers_;
  std::list<InFlight> in_flight_;
  std::set<Address> isolated_;
  std::shared_ptr<const Answer> answer_;
  std::map<OrderNumber, std::string> order_ids_;
  std::vector<std::string> output_;
};

}  // namespace takt
