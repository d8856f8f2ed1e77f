#include "agents/dispatch/queue.h"

#include <algorithm>

namespace takt {
namespace {

/// Removes the item `place` after `head` by closing up from the front, where most are taken.
template <typename Item>
void remove(std::vector<Item>& items, std::size_t& head, std::size_t place) {
  const auto first = items.begin() + static_cast<std::ptrdiff_t>(head);
  const auto gone = first + static_cast<std::ptrdiff_t>(place);
  std::move_backward(first, gone, gone + 1);
  if (++head * 2 < items.size()) return;
  items.erase(items.begin(), first + 1);
  head = 0;
}

}  // namespace

void TicketQueue::insert(std::size_t place, const Ticket& ticket) {
  tickets_.insert(tickets_.begin() + static_cast<std::ptrdiff_t>(head_ + place), ticket);
  work_ += ticket.time;
}

void TicketQueue::erase(std::size_t place) {
  work_ -= tickets_[head_ + place].time;
  remove(tickets_, head_, place);
}

void Queue::insert_by_wait(const Ticket& ticket, JobPtr job) {
  const auto first = jobs_.begin() + static_cast<std::ptrdiff_t>(head_);
  const auto place = std::partition_point(first, jobs_.end(), [&](const JobPtr& other) {
    return job->returned ? other->waiting_since < job->waiting_since
                         : other->waiting_since <= job->waiting_since;
  });
  line_.insert(place - first, ticket);
  jobs_.insert(place, std::move(job));
}

JobPtr Queue::take(std::size_t place) {
  JobPtr taken = std::move(jobs_[head_ + place]);
  line_.erase(place);
  remove(jobs_, head_, place);
  return taken;
}

}  // namespace takt
