#pragma once

#include <map>
#include <memory>
#include <set>

#include "agents/agent.h"
#include "agents/settings.h"
#include "agents/slots.h"
#include "agents/stage/joins.h"
#include "agents/stage/machine_views.h"
#include "agents/stage/router.h"
#include "agents/stage/stage_buffer.h"
#include "agents/stage/workload_publisher.h"

namespace takt {

/// The agent of one stage, which routes the stage's jobs. A job goes through up to four steps:
/// joining its parts, choosing an operation, transport to this stage, and the assignment of a
/// machine. A job that names no machine of the stage is parked until the settings change.
class StageAgent final : public Agent {
 public:
  /// Throws `InputError` if the settings name an invalid rule.
  explicit StageAgent(StageSettings settings);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;
  void annotate_beat(Beat& beat, Time now) const override;

 private:
  void on(Address from, Handover& handover, Turn& turn);
  void on(Address from, const Forecast& forecast, Turn& turn);
  void on(Address from, Status& status, Turn& turn);
  void on(Address from, const Workload& workload, Turn& turn);
  void on(Address from, const Feedback& feedback, Turn& turn);
  void on(Address from, const DemandChange& demand, Turn& turn);
  void on(Address from, const Lateness& lateness, Turn& turn);
  void on(Address from, const Cancel& cancel, Turn& turn);
  void on(Address from, const Revise& revise, Turn& turn);
  void on(Address from, const MachineUse& use, Turn& turn);
  void on(Address from, const AskJobs& ask, Turn& turn);
  void on(Address from, const Pick& pick, Turn& turn);
  void on(Address from, const Forget& forget, Turn& turn);
  void on(Address from, const Contact& contact, Turn& turn);
  void on(Address from, const Beat& beat, Turn& turn);
  void on(Address from, const ClockStep& step, Turn& turn);
  void on(Address from, const Wake& wake, Turn& turn);

  /// Takes an assembly, or a finished part of one.
  void join(JobPtr job, Turn& turn);
  /// Moves a job through the steps after joining, as far as it can go now. It ignores null.
  void advance(JobPtr job, Turn& turn);
  void transport(JobPtr job, Time arrival, Turn& turn);
  void assign_machine(JobPtr job, Turn& turn);
  void park(JobPtr job);
  void add_to_buffer(JobPtr job, Turn& turn);
  /// Gives the job its order's latest revision. If the job is then paused, it is kept, and the
  /// pointer becomes null.
  void revise_or_keep(JobPtr& job);
  /// Removes and returns the order's jobs that wait for a machine, or that are paused or parked.
  std::vector<JobPtr> withdraw(OrderNumber order);
  /// Tries again to place the jobs that no machine would take.
  void on_machine_back(Turn& turn);
  /// Stores what the routing rule has learned, if that has changed.
  void store_learned_parameters(Turn& turn);
  /// Reports the waiting jobs to a coordinator that may have missed earlier reports.
  void report_jobs(Turn& turn) const;

  std::set<OrderNumber> cancelled_;
  std::map<OrderNumber, Revise> revisions_;
  StageSettings settings_;
  MachineViews machines_;
  std::unique_ptr<DispatchRule> dispatch_;
  KnownWorkloads workloads_;
  WorkloadPublisher publisher_;
  Router router_;
  std::unique_ptr<StageBuffer> buffer_;  ///< Null if the machines keep the queues.
  Joins joins_;
  Slots<JobPtr> in_transit_;
  std::map<OrderNumber, std::vector<JobPtr>> paused_;
  std::map<OrderNumber, std::vector<JobPtr>> parked_;
  /// What the routing rule would know again after a restart.
  std::vector<LearnedParameter> stored_parameters_;
};

}  // namespace takt
