#include "engine/network_model.h"

#include <algorithm>

namespace takt {

NetworkModel::LinkState& NetworkModel::link_state(Address from, Address to, bool for_reports) {
  const auto known = links_.find({from, to, for_reports});
  if (known != links_.end()) return known->second;
  const std::string sender = from.text(scenario_->names);
  const std::string receiver = to.text(scenario_->names);
  const LinkState fresh{
      &scenario_->network.between(sender, receiver),
      Random(scenario_->seed).of(for_reports ? "reports" : "network").of(sender).of(receiver)};
  return links_.emplace(std::tuple(from, to, for_reports), fresh).first->second;
}

std::optional<Time> NetworkModel::transmit(const Letter& letter, Time now) {
  const auto* packet = std::get_if<Packet>(&letter.message);
  const Message& message =
      packet != nullptr && packet->contents ? packet->contents->message : letter.message;
  LinkState& link = link_state(letter.from, letter.to, std::holds_alternative<Report>(message));
  std::optional<Time> arrival;
  if (!link.random.chance(link.quality->loss)) {
    const Duration delay =
        link.quality->delay + link.quality->jitter.scaled(link.random.fraction());
    arrival = link.last_arrival = std::max(link.last_arrival, now + delay);
  }
  if (letter.to.role() == Address::Role::machine) measure_routing(letter, link, now, arrival);
  return arrival;
}

void NetworkModel::measure_routing(const Letter& letter, LinkState& link, Time now,
                                   std::optional<Time> arrival) {
  const Message* message = &letter.message;
  bool is_resent = false;
  if (const auto* packet = std::get_if<Packet>(message); packet != nullptr && packet->contents) {
    message = &packet->contents->message;
    is_resent = packet->number != 0 && packet->number <= link.highest_number;
    link.highest_number = std::max(link.highest_number, packet->number);
  }
  const auto* ask = std::get_if<Ask>(message);
  const auto* handover = std::get_if<Handover>(message);
  if (ask == nullptr && handover == nullptr) return;

  const std::uint64_t job = ask != nullptr ? ask->ticket.tooling.job : handover->job->key;
  auto routing = std::ranges::lower_bound(routings_, job, {}, &Routing::job);
  if (routing == routings_.end() || routing->job != job) {
    if (is_resent) return;
    routing = routings_.insert(routing, {job, now});
  }
  if (handover == nullptr) return;
  if (!is_resent) routing->leg = handover->job->legs;
  if (!arrival || routing->leg != handover->job->legs) return;
  total_delay_ += (*arrival - routing->began).real();
  decisions_ += 1;
  routings_.erase(routing);
}

}  // namespace takt
