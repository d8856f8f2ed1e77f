#include "agents/machine/status_publisher.h"

#include <algorithm>
#include <utility>

namespace takt {

StatusPublisher::StatusPublisher(std::vector<Address> readers, const HouseRules& rules)
    : readers_(std::move(readers)) {
  if (!rules.link) return;
  first_interval_ = rules.link->resend * 2;
  max_interval_ = std::max(*first_interval_,
                           rules.agents_may_die() ? rules.link->silence : length_of(rules.unit));
}

std::shared_ptr<MachineStatus> StatusPublisher::unused_status() {
  for (const auto& status : statuses_) {
    if (status.use_count() == 1) return status;
  }
  return statuses_.emplace_back(std::make_shared<MachineStatus>());
}

void StatusPublisher::publish(const Activity& activity, std::span<const Ticket> queue,
                              const std::vector<Receipt>& receipts, Turn& turn) {
  const auto status = unused_status();
  status->number = ++number_;
  status->activity = activity;
  status->queue.assign(queue.begin(), queue.end());
  status->receipts = receipts;
  for (const Address reader : readers_) turn.send(reader, Status{status});

  if (!first_interval_) return;
  interval_ =
      std::exchange(repeating_, false) ? std::min(interval_ * 2, max_interval_) : *first_interval_;
  turn.wake_at(turn.link_now() + interval_, {Wake::Reason::refresh, number_});
}

bool StatusPublisher::is_due(const Wake& wake) {
  repeating_ = wake.token == number_;
  return repeating_;
}

}  // namespace takt
