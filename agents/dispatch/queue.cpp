#include "agents/dispatch/queue.h"

#include <algorithm>

namespace takt {
namespace {

/// Removes the item at `head + position`. It shifts the items on the shorter side.
template <typename Item>
void remove(std::vector<Item>& items, std::size_t& head, std::size_t position) {
  const auto first = items.begin() + static_cast<std::ptrdiff_t>(head);
  const auto gone = first + static_cast<std::ptrdiff_t>(position);
  if (position > 0 && items.end() - gone < gone - first) {
    items.erase(gone);
    return;
  }
  std::move_backward(first, gone, gone + 1);
  if (++head * 2 < items.size()) return;
  items.erase(items.begin(), first + 1);
  head = 0;
}

/// Inserts the item at `head + position`. It shifts the items on the shorter side.
template <typename Item>
void insert_at(std::vector<Item>& items, std::size_t& head, std::size_t position, Item item) {
  const std::size_t size = items.size() - head;
  if (position * 2 >= size) {
    items.insert(items.begin() + static_cast<std::ptrdiff_t>(head + position), std::move(item));
    return;
  }
  if (head == 0) {
    head = size / 2 + 1;
    items.resize(size + head);
    std::move_backward(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(size),
                       items.end());
  }
  const auto first = items.begin() + static_cast<std::ptrdiff_t>(head--);
  *std::move(first, first + static_cast<std::ptrdiff_t>(position), first - 1) = std::move(item);
}

}  // namespace

void TicketQueue::insert(std::size_t position, const Ticket& ticket) {
  if (position < size()) ++version_;
  insert_at(tickets_, head_, position, ticket);
  work_ += ticket.time;
}

void TicketQueue::erase(std::size_t position) {
  ++version_;
  work_ -= tickets_[head_ + position].time;
  remove(tickets_, head_, position);
}

void TicketQueue::erase_each(const std::function<bool(std::size_t)>& is_gone) {
  ++version_;
  std::size_t end = head_;
  for (std::size_t position = 0; position < size(); ++position) {
    const Ticket& ticket = tickets_[head_ + position];
    if (is_gone(position)) {
      work_ -= ticket.time;
    } else {
      tickets_[end++] = ticket;
    }
  }
  tickets_.resize(end);
}

void Queue::close_gaps() {
  ticket_queue_.erase_each([&](std::size_t position) { return !jobs_[head_ + position]; });
  std::erase(jobs_, nullptr);
  head_ = 0;
}

void Queue::insert_by_wait(const Ticket& ticket, JobPtr job) {
  const auto first = jobs_.begin() + static_cast<std::ptrdiff_t>(head_);
  const auto position = std::partition_point(first, jobs_.end(), [&](const JobPtr& other) {
    return job->returned ? other->waiting_since < job->waiting_since
                         : other->waiting_since <= job->waiting_since;
  });
  ticket_queue_.insert(position - first, ticket);
  insert_at(jobs_, head_, position - first, std::move(job));
}

JobPtr Queue::take(std::size_t position) {
  JobPtr taken = std::move(jobs_[head_ + position]);
  ticket_queue_.erase(position);
  remove(jobs_, head_, position);
  return taken;
}

}  // namespace takt
