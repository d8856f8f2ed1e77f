#include "agents/dispatch/queue.h"

#include <algorithm>

namespace takt {
namespace {

/// Removes the item at `head + position`. It shifts the items before it, because most jobs are
/// taken near the front.
template <typename Item>
void remove(std::vector<Item>& items, std::size_t& head, std::size_t position) {
  const auto first = items.begin() + static_cast<std::ptrdiff_t>(head);
  const auto gone = first + static_cast<std::ptrdiff_t>(position);
  std::move_backward(first, gone, gone + 1);
  if (++head * 2 < items.size()) return;
  items.erase(items.begin(), first + 1);
  head = 0;
}

}  // namespace

void TicketQueue::insert(std::size_t position, const Ticket& ticket) {
  tickets_.insert(tickets_.begin() + static_cast<std::ptrdiff_t>(head_ + position), ticket);
  work_ += ticket.time;
}

void TicketQueue::erase(std::size_t position) {
  work_ -= tickets_[head_ + position].time;
  remove(tickets_, head_, position);
}

void Queue::insert_by_wait(const Ticket& ticket, JobPtr job) {
  const auto first = jobs_.begin() + static_cast<std::ptrdiff_t>(head_);
  const auto position = std::partition_point(first, jobs_.end(), [&](const JobPtr& other) {
    return job->returned ? other->waiting_since < job->waiting_since
                         : other->waiting_since <= job->waiting_since;
  });
  ticket_queue_.insert(position - first, ticket);
  jobs_.insert(position, std::move(job));
}

JobPtr Queue::take(std::size_t position) {
  JobPtr taken = std::move(jobs_[head_ + position]);
  ticket_queue_.erase(position);
  remove(jobs_, head_, position);
  return taken;
}

}  // namespace takt
