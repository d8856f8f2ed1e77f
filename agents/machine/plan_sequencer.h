#pragma once

#include <optional>
#include <vector>

#include "agents/machine/sequencer.h"

namespace takt {

/// Follows one machine's share of the coordinator's plan. The machine keeps the planned order, so a
/// delay shifts all later jobs. But it stops waiting for a job that is overdue by the plan's grace
/// time, so that even a stale plan cannot stall it.
class PlanSequencer final : public Sequencer {
 public:
  explicit PlanSequencer(MachineId machine) : machine_(machine) {}

  /// A job that the plan does not expect here goes first.
  std::optional<std::size_t> pick(Queue& queue, Time free_since, Turn& turn) override;
  bool redirect(Job& job) const override;

  void on_start(const Job& job, Duration length, Turn& turn) override;
  bool on_cancel(OrderNumber order) override;
  /// Nobody can repair the plan while the coordinator is silent, so the machine then waits for no
  /// job.
  bool on_contact(const Contact& contact) override;
  bool on_programme(const Programme& programme, const Job* running) override;

 private:
  struct Slot {
    JobId job;
    Itinerary::Visit visit;

    bool is_for(const Job& other) const {
      return job == other.id && visit.operation == other.operation;
    }
  };

  void remove_slot(const Job& job);

  MachineId machine_;
  Programme programme_;
  std::vector<Slot> slots_;  ///< This machine's future visits, in the planned sequence.
  bool coordinator_is_silent_ = false;
  Time alarm_;
};

}  // namespace takt
