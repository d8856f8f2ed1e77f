#pragma once

#include <optional>
#include <vector>

#include "agents/agent.h"
#include "agents/dispatch/queue.h"

namespace takt {

/// One machine's share of the plan. The machine keeps to its order, so a delay shifts what follows
/// to the right. But it gives up on a job that is overdue by the plan's grace, so that no plan can
/// stall it, however stale.
class PlanSequencer {
 public:
  explicit PlanSequencer(MachineId machine) : machine_(machine) {}

  void on_programme(const Programme& programme);
  /// Nobody can mend the plan while the coordinator is silent, so it then waits for no job.
  void on_contact(const Contact& contact);
  void drop(OrderNumber order);
  /// The job's operation has begun.
  void strike(const Job& job);

  /// Gives the job its newest itinerary, and says whether that takes it to another machine.
  bool redirects(Job& job) const;

  /// The place in `queue` of the job to start. With none, it has set an alarm. A job that the plan
  /// does not expect here goes first.
  std::optional<std::size_t> pick(const Queue& queue, Time free_since, Turn& turn);

 private:
  struct Slot {
    JobId job;
    Itinerary::Visit visit;

    bool is_for(const Job& other) const {
      return job == other.id && visit.operation == other.operation;
    }
  };

  MachineId machine_;
  Programme programme_;
  std::vector<Slot> slots_;  // in turn
  bool is_unled_ = false;
  Time alarm_;
};

}  // namespace takt
