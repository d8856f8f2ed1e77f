#include "report/job_times.h"

#include <algorithm>
#include <vector>

namespace takt {

void sum_up_jobs(const Product& product, std::span<const JobTimes> jobs, OrderRecord& record) {
  const std::vector<Part>& parts = product.parts;
  // When each assembly's parts were all done; the last entry is for those that end at the
  // coordinator.
  std::vector<Time> joined(parts.size() + 1);
  const auto join_of = [&](const Part& part) -> Time& {
    return joined[std::min<std::size_t>(part.joins, parts.size())];
  };
  for (std::size_t i = 0; i < parts.size(); ++i) {
    join_of(parts[i]) = std::max(join_of(parts[i]), jobs[i].end);
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!parts[i].is_job()) continue;
    const JobTimes& job = jobs[i];
    const bool from_pool = parts[i].awaited == 0;
    ++record.jobs;
    record.floor_time += job.end - (from_pool ? job.release : joined[i]);
    if (from_pool) {
      ++record.released_jobs;
      record.pool_time += job.release - record.arrival;
    }
    if (parts[i].parent != kNoPart) {
      ++record.joined_jobs;
      record.assembly_delay += join_of(parts[i]) - job.end;
    }
  }
}

}  // namespace takt
