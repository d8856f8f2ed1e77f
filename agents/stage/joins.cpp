#include "agents/stage/joins.h"

namespace takt {

JobPtr Joins::add(JobPtr job) {
  const bool is_assembly = job->awaited > 0;
  const JobId key{job->id.order, is_assembly ? job->id.part : job->part->joins};
  Join& join = joins_[key];
  (is_assembly ? join.assembly : join.parts.emplace_back()) = std::move(job);
  if (!join.assembly || join.parts.size() < join.assembly->awaited) return nullptr;

  JobPtr whole = std::move(join.assembly);
  whole->awaited = 0;
  for (const JobPtr& part : join.parts) {
    whole->holds += part->holds;
    // An assembly cannot have begun before a part that is known not to have been finished.
    if (!part->unverified_from) whole->unverified_from.reset();
    whole->limit_quantity(part->yield);
    whole->origins.insert(whole->origins.end(), part->origins.begin(), part->origins.end());
  }
  joins_.erase(key);
  return whole;
}

std::vector<JobPtr> Joins::withdraw(OrderNumber order) {
  std::vector<JobPtr> jobs;
  auto join = joins_.lower_bound({order, 0});
  for (; join != joins_.end() && join->first.order == order; join = joins_.erase(join)) {
    if (join->second.assembly) jobs.push_back(std::move(join->second.assembly));
    for (JobPtr& part : join->second.parts) jobs.push_back(std::move(part));
  }
  return jobs;
}

}  // namespace takt
