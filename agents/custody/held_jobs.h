#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "agents/agent.h"

namespace takt {

/// The stored copies of the jobs that an agent holds. A job is stored when it arrives, and erased
/// when it is handed on. After a restart, the custodian hands the agent these jobs again.
class HeldJobs {
 public:
  void recall(const HeldJob& held) { jobs_[held.job->id] = held; }

  void add(std::shared_ptr<const Job> job, Turn& turn);
  /// Erases the job, and the parts that were joined to it here. The job need not be held.
  void remove(const Job& job, Turn& turn);
  void remove_all(Turn& turn);

  /// The jobs, sorted by the time at which they were stored.
  std::vector<HeldJob> all() const;
  /// Throws `std::out_of_range` for a job that is not held. The reference is valid until the job is
  /// removed or replaced.
  const Job& at(JobId id) const { return *jobs_.at(id).job; }
  bool contains(JobId id) const { return jobs_.contains(id); }
  std::size_t size() const { return jobs_.size(); }

 private:
  std::map<JobId, HeldJob> jobs_;
};

}  // namespace takt
