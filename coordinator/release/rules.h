#pragma once

#include "agents/dispatch/dispatch_rule.h"
#include "coordinator/release/release_rule.h"

// What the release rules share. Their table is in release_rule.cpp.

namespace takt::release {

using Rule = std::unique_ptr<ReleaseRule>;

/// A rule that takes the pool in order of planned release.
class ByPlannedRelease : public ReleaseRule {
 public:
  explicit ByPlannedRelease(ParameterReader& parameters)
      : allowance_(read_operation_allowance(parameters)) {}

  std::optional<Duration> allowance() const final { return allowance_; }

 private:
  Duration allowance_;
};

/// Such a rule that reviews the pool at fixed times.
class Periodic : public ByPlannedRelease {
 public:
  explicit Periodic(ParameterReader& parameters)
      : ByPlannedRelease(parameters), period_(parameters.positive_time("period", 4)) {}

  std::optional<Duration> period() const final { return period_; }

 protected:
  /// Whether the job would miss its planned release by waiting for the next review.
  bool cannot_wait(ReleaseContext::Entry entry, Time now) const {
    return entry->first.planned_release < now + period_;
  }

 private:
  Duration period_;
};

}  // namespace takt::release
