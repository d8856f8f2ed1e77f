#pragma once

#include <algorithm>
#include <functional>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/forecast/known_workloads.h"
#include "agents/stage/machine_views.h"

namespace takt {

/// The single queue of a stage that chooses a job's machine only when a machine is idle. It owns
/// the waiting jobs, and offers them to idle machines at the end of an instant. A machine that
/// serves several stages may hand an offered job back.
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
  /// Sets the alarm for `make_offers` if a job waits and a machine is idle. Call it whenever a
  /// machine may have become idle.
  void review(Turn& turn) {
    if (!empty() && has_idle_machine()) alarm_.set(turn);
  }
  /// Handles the alarm `Wake::Reason::offer`.
  void make_offers(Turn& turn) {
    alarm_.on_fired();
    offer(turn);
  }

  /// The sum of the jobs' mean times.
  virtual Duration work() const = 0;
  virtual void each_job(const std::function<void(const Job&)>& visit) const = 0;
  /// Removes and returns the jobs that are `wanted`, which is asked about each in order.
  virtual std::vector<JobPtr> take(const std::function<bool(const Job&)>& wanted) = 0;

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

/// Makes a buffer that gives the job with the best priority to its quickest idle machine.
std::unique_ptr<StageBuffer> make_first_idle_buffer(StageBuffer::Stage stage);
/// Makes a buffer in which a job may also wait for a busy machine that suits it better.
std::unique_ptr<StageBuffer> make_best_fit_buffer(StageBuffer::Stage stage);

}  // namespace takt
