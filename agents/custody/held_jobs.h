#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "agents/agent.h"

namespace takt {

/// The stored side of the jobs that an agent holds. Each is stored as it comes, and erased as it is
/// handed on. An agent that restarts is simply handed them again.
class HeldJobs {
 public:
  void recall(const HeldJob& held) { jobs_[held.job->id] = held; }

  void add(std::shared_ptr<const Job> job, Turn& turn);
  /// With it go the parts that were joined to it here.
  void remove(const Job& job, Turn& turn);
  void remove_all(Turn& turn);

  /// In the order in which they came.
  std::vector<HeldJob> all() const;
  /// It throws `std::out_of_range` for a job that is not held.
  const Job& at(JobId id) const { return *jobs_.at(id).job; }
  bool contains(JobId id) const { return jobs_.contains(id); }
  std::size_t size() const { return jobs_.size(); }

 private:
  std::map<JobId, HeldJob> jobs_;
};

}  // namespace takt
