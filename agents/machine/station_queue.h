#pragma once

#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/protocol/machine_status.h"
#include "agents/protocol/station_messages.h"

namespace takt {

/// What a station's agent knows of the jobs that could come next, wherever they wait, and of the
/// job that its operator has picked. Nothing here is stored: heartbeats bring it all again.
class StationQueue {
 public:
  void on_list(StageId stage, JobList list) { at_stages_[stage] = std::move(list); }
  void forget(StageId stage) { at_stages_.erase(stage); }

  /// Puts the machine's `own` jobs and those at its stages in the sequence that `rule` would give
  /// them, from the setup and the slowness in `activity`. It returns the first `JobList::kShown`
  /// and one more. `present` is the job that the machine has taken, or null.
  std::vector<ListedJob> rank(std::vector<ListedJob> own, const Job* present, DispatchRule& rule,
                              const SetupTable& setups, Activity activity, Time now);

  /// Whether `job` has arrived or changed since the last `note_seen`. Only such a job may displace
  /// the one that is shown, so a stage that prefers another job is not asked again and again.
  bool is_new(const ListedJob& job) const { return !seen_.contains({job.job, job.revision}); }
  /// Notes all the jobs of the last `rank`.
  void note_seen() { seen_ = ranked_; }

  /// The pick counts until the link time `until`.
  void pick(Pick pick, Time until) { pick_ = {std::move(pick), until}; }
  void drop_pick() { pick_.reset(); }
  void expire_pick(Time link_now) {
    if (pick_ && link_now > pick_->second) drop_pick();
  }

  bool has_pick() const { return pick_.has_value(); }
  bool is_picked(const Job& job) const { return pick_ && pick_->first.matches(job); }

 private:
  using Keys = std::set<std::pair<JobId, std::uint32_t>>;

  void add_stage_jobs(std::vector<ListedJob>& jobs, const Job* present);

  std::map<StageId, JobList> at_stages_;
  Keys ranked_;
  Keys seen_;
  std::optional<std::pair<Pick, Time>> pick_;
};

}  // namespace takt
