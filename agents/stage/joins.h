#pragma once

#include <map>
#include <utility>
#include <vector>

#include "agents/protocol/job.h"

namespace takt {

/// Assemblies that wait at a stage for their parts, and parts that wait for their assembly. They
/// may come in any order.
class Joins {
 public:
  /// Takes a finished part, or an assembly that awaits parts. Returns the assembly once it is
  /// whole.
  JobPtr add(JobPtr job);

  /// Gives up all that waits of one order.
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
