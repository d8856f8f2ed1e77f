#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "agents/protocol/job.h"

namespace takt {

/// Tickets in order of arrival, contiguous in memory so that dispatch rules can scan them quickly.
/// Adding or removing a ticket at either end takes amortised constant time, and nothing is
/// allocated once the queue has grown. Positions count from 0 at the front, and are not checked.
class TicketQueue {
 public:
  /// The span is valid until a ticket is added or removed.
  std::span<const Ticket> tickets() const { return std::span(tickets_).subspan(head_); }
  std::size_t size() const { return tickets_.size() - head_; }
  bool empty() const { return size() == 0; }
  /// The sum of the tickets' times.
  Duration work() const { return work_; }
  /// It rises with every change, except when a ticket is added at the end.
  std::uint64_t version() const { return version_; }

  void push(const Ticket& ticket) {
    tickets_.push_back(ticket);
    work_ += ticket.time;
  }
  void insert(std::size_t position, const Ticket& ticket);
  void erase(std::size_t position);
  /// Removes the tickets whose present positions `is_gone` accepts, in one pass.
  void erase_each(const std::function<bool(std::size_t)>& is_gone);
  void set_setup(std::size_t position, Duration setup) {
    tickets_[head_ + position].setup = setup;
    ++version_;
  }
  void set_next_queue(std::size_t position, Duration work) {
    tickets_[head_ + position].next_queue = work;
    ++version_;
  }

 private:
  std::vector<Ticket> tickets_;
  std::size_t head_ = 0;
  Duration work_;
  std::uint64_t version_ = 0;
};

/// Waiting jobs, each with its ticket at the same position. The queue owns the jobs.
class Queue {
 public:
  const TicketQueue& ticket_queue() const { return ticket_queue_; }
  std::span<const Ticket> tickets() const { return ticket_queue_.tickets(); }
  std::size_t size() const { return ticket_queue_.size(); }
  bool empty() const { return ticket_queue_.empty(); }
  Job& job(std::size_t position) const { return *jobs_[head_ + position]; }

  void push(const Ticket& ticket, JobPtr job) {
    ticket_queue_.push(ticket);
    jobs_.push_back(std::move(job));
  }
  /// Inserts the job in order of `waiting_since`. Among equal times it goes last, or first if a
  /// machine has handed it back.
  void insert_by_wait(const Ticket& ticket, JobPtr job);
  /// Removes the job at `position`, and returns it.
  JobPtr take(std::size_t position);
  void set_setup(std::size_t position, Duration setup) { ticket_queue_.set_setup(position, setup); }
  void set_next_queue(std::size_t position, Duration work) {
    ticket_queue_.set_next_queue(position, work);
  }

  /// Removes each job for which `wanted(job)` is true, in order, and passes it to `give`. Neither
  /// may use the queue.
  template <typename Wanted, typename Give>
  void take_each(const Wanted& wanted, const Give& give) {
    bool has_taken = false;
    for (std::size_t position = 0; position < size(); ++position) {
      if (!wanted(job(position))) continue;
      give(std::move(jobs_[head_ + position]));
      has_taken = true;
    }
    if (has_taken) close_gaps();
  }

 private:
  /// Removes the places whose jobs are gone.
  void close_gaps();

  TicketQueue ticket_queue_;
  std::vector<JobPtr> jobs_;
  std::size_t head_ = 0;
};

}  // namespace takt
