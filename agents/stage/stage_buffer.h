#pragma once

#include <algorithm>
#include <functional>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/forecast/known_workloads.h"
#include "agents/stage/machine_views.h"

namespace takt {

/// The one queue of a stage whose machines are chosen late. Once an instant has settled, it offers
/// jobs to idle machines. A machine that serves several stages may hand an offer back.
class StageBuffer {
 public:
  /// The parts of the stage that a buffer works with. They must outlive it.
  struct Stage {
    MachineViews* machines = nullptr;
    DispatchRule* rule = nullptr;
    const KnownWorkloads* workloads = nullptr;
  };

  explicit StageBuffer(Stage stage) : stage_(stage) {}
  StageBuffer(const StageBuffer&) = delete;
  StageBuffer& operator=(const StageBuffer&) = delete;
  virtual ~StageBuffer() = default;

  void add(JobPtr job, Turn& turn) {
    if (!job->returned) job->waiting_since = turn.now();
    const Ticket ticket = job->ticket(job->operation, job->remaining_work(job->operation));
    insert(ticket, std::move(job));
    review(turn);
  }
  /// A machine may have become idle.
  void review(Turn& turn) {
    if (!empty() && has_idle_machine()) alarm_.set(turn);
  }
  /// On `Wake::Reason::offer`.
  void make_offers(Turn& turn) {
    alarm_.rang();
    offer(turn);
  }

  /// The sum of the jobs' mean times.
  virtual Duration work() const = 0;
  virtual void each_job(const std::function<void(const Job&)>& visit) const = 0;
  /// Hands an order's jobs to the coordinator.
  virtual void withdraw(OrderNumber order, Turn& turn) = 0;

 protected:
  const Stage& stage() const { return stage_; }
  bool has_idle_machine() const {
    return std::ranges::any_of(stage_.machines->all(), &MachineView::is_idle);
  }

 private:
  virtual bool empty() const = 0;
  virtual void insert(Ticket ticket, JobPtr job) = 0;
  virtual void offer(Turn& turn) = 0;

  Stage stage_;
  EndOfInstantAlarm alarm_{Wake::Reason::offer};
};

/// Each best job goes to the quickest idle machine.
std::unique_ptr<StageBuffer> make_first_idle_buffer(StageBuffer::Stage stage);
/// The same, but a job waits for a busy machine that suits it better.
std::unique_ptr<StageBuffer> make_best_fit_buffer(StageBuffer::Stage stage);

}  // namespace takt
