#pragma once

#include <map>
#include <utility>
#include <vector>

#include "agents/protocol/job.h"

namespace takt {

/// The assemblies that wait at a stage for their parts, and the parts that wait for their assembly.
/// They may arrive in any order. It owns the waiting jobs.
class Joins {
 public:
  /// Takes a finished part, or an assembly that awaits parts. If the assembly and all its parts are
  /// now here, it joins them and returns the assembly. Otherwise it returns null.
  JobPtr add(JobPtr job);

  /// Removes and returns all the waiting jobs of one order.
  std::vector<JobPtr> withdraw(OrderNumber order);
  template <typename Visit>
  void each_job(const Visit& visit) const {
    for (const auto& [key, join] : joins_) {
      if (join.assembly) visit(*join.assembly);
      for (const JobPtr& part : join.parts) visit(*part);
    }
  }

 private:
  struct Join {
    JobPtr assembly;
    std::vector<JobPtr> parts;
  };

  std::map<JobId, Join> joins_;
};

}  // namespace takt
