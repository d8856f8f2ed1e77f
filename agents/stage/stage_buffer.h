#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/forecast/known_workloads.h"
#include "agents/stage/indexed_queue.h"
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

  explicit StageBuffer(Stage stage);
  StageBuffer(const StageBuffer&) = delete;
  StageBuffer& operator=(const StageBuffer&) = delete;
  virtual ~StageBuffer() = default;

  void add(JobPtr job, Turn& turn);
  /// Sets the alarm for `make_offers` if a job waits and a machine is idle. Call it whenever a
  /// machine may have become idle.
  void review(Turn& turn) {
    if (!queue_.empty() && std::ranges::any_of(stage_.machines->all(), &MachineView::is_idle))
      alarm_.set(turn);
  }
  /// Handles the alarm `Wake::Reason::offer`.
  void make_offers(Turn& turn);

  /// The sum of the jobs' mean times.
  Duration work() const { return queue_.work(); }
  void each_job(const std::function<void(const Job&)>& visit) const;
  /// Removes and returns the jobs that are `wanted`, which is asked about each in order.
  std::vector<JobPtr> take(const std::function<bool(const Job&)>& wanted);

 protected:
  using Entry = IndexedQueue::Entry;

  /// Which jobs of a long queue may be left out.
  struct Scope {
    /// Under a dispatch rule with a fixed order, only this many of the first jobs are needed.
    std::size_t first = 1;
    /// Whether a dispatch rule that does not need the whole queue gets a shortlist.
    bool allows_shortlist = false;
  };
  /// Jobs that an idle machine can do, in order. Each ticket has the setup and the time on the
  /// quickest such machine.
  struct Candidates {
    std::vector<const Entry*> entries;
    std::vector<Ticket> tickets;
    bool may_have_more = false;  ///< Whether a higher `Scope::first` could list more.
  };

  const Stage& stage() const { return stage_; }
  /// The caller may change the result, which is valid until the next call.
  Candidates& list_candidates(Time now, Scope scope);
  JobPtr remove(const Entry& entry);

 private:
  /// Sends one job to an idle machine, or returns false.
  virtual bool offer_one(Turn& turn) = 0;

  /// How many of the waiting jobs the machine can do.
  std::int64_t& jobs_for(MachineId machine);
  /// Without this test, an idle machine that can do none of the jobs would make each offer search
  /// the whole queue.
  bool has_job_for_idle_machine();
  void search_indices(Time now, std::size_t first);

  Stage stage_;
  DispatchNeeds needs_;
  IndexedQueue queue_;
  std::vector<std::int64_t> jobs_by_machine_;
  EndOfInstantAlarm alarm_{Wake::Reason::offer};

  Candidates candidates_;
  std::vector<MachineId> idle_;
  std::vector<FamilyId> families_;
};

/// Makes a buffer that gives the job with the best priority to its quickest idle machine.
std::unique_ptr<StageBuffer> make_first_idle_buffer(StageBuffer::Stage stage);
/// Makes a buffer in which a job may also wait for a busy machine that suits it better.
std::unique_ptr<StageBuffer> make_best_fit_buffer(StageBuffer::Stage stage);

}  // namespace takt
