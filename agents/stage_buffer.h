#pragma once

#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/machine_views.h"
#include "agents/queue.h"

namespace takt {

/// The one queue of a stage under `first-idle`. Once an instant has settled, it offers its best
/// jobs, each to the quickest idle machine. A machine that serves several stages may hand an offer
/// back.
class StageBuffer {
 public:
  /// Both must outlive it.
  StageBuffer(MachineViews& machines, DispatchRule& rule) : machines_(&machines), rule_(&rule) {}

  void add(JobPtr job, Turn& turn);
  /// A machine may have become idle.
  void review(Turn& turn);
  /// On `Wake::Reason::offer`.
  void make_offers(Turn& turn);
  /// Hands an order's jobs to the coordinator.
  void withdraw(OrderNumber order, Turn& turn);

 private:
  struct Match {
    std::size_t place;
    MachineView* machine;
  };

  bool has_idle_machine() const;
  /// Fills `matches_` and `tickets_` with the jobs that some idle machine can do.
  void match_jobs();

  MachineViews* machines_;
  DispatchRule* rule_;
  Queue queue_;
  SettleAlarm alarm_{Wake::Reason::offer};
  std::vector<Match> matches_;
  std::vector<Ticket> tickets_;
};

}  // namespace takt
