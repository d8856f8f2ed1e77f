#include "agents/protocol/messages.h"

namespace takt {
namespace {

template <typename... Bodies>
bool is_one_of(const Message& message) {
  return (std::holds_alternative<Bodies>(message) || ...);
}

}  // namespace

Message copy_of(const Message& message) {
  return std::visit(
      []<typename Body>(const Body& body) -> Message {
        if constexpr (std::is_same_v<Body, Handover>) {
          return Handover{std::make_unique<Job>(*body.job)};
        } else {
          return body;
        }
      },
      message);
}

bool may_send(Address::Role from, Address::Role to, const Message& message) {
  using enum Address::Role;
  const auto on = [&](Address::Role sender, Address::Role receiver) {
    return from == sender && to == receiver;
  };
  if (on(coordinator, stage)) {
    return is_one_of<Handover, Lateness, Cancel, Forget, Beat, Starting, Arrived, Fence>(message);
  }
  if (on(stage, coordinator))
    return is_one_of<Handover, Progress, Outlook, Feedback, Beat, Fenced, Report>(message);
  if (on(stage, stage))
    return is_one_of<Handover, Feedback, DemandChange, Arrived, Fence, Workload>(message);
  if (on(stage, machine)) return is_one_of<Handover, Ask, Cancel, Beat, Workload>(message);
  if (on(machine, stage)) return is_one_of<Handover, Forecast, Status, Beat, Starting>(message);
  if (on(machine, coordinator)) {
    return is_one_of<Handover, Status, Progress, Beat, Starting, Underway, Report>(message);
  }
  if (on(coordinator, machine)) return is_one_of<Beat, Programme>(message);
  if (on(desk, coordinator)) return is_one_of<PlaceOrder, CancelOrder, Request>(message);
  if (on(controller, machine)) return is_one_of<Started, Done, Down, Up, State>(message);
  return false;
}

bool is_mere_news(const Message& message) {
  return is_one_of<Feedback, DemandChange, Lateness, Started, Workload>(message);
}

bool is_result_of_chore(const Message& message) {
  return is_one_of<Programme, Projected>(message);
}

bool is_hint(const Message& message) {
  if (const auto* progress = std::get_if<Progress>(&message)) return !progress->last;
  return is_one_of<Ask, Forecast, Status, Feedback, DemandChange, Lateness, Outlook, Beat, Underway,
                   Workload, Report>(message);
}

}  // namespace takt
