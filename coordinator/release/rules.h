#pragma once

#include "agents/dispatch/dispatch_rule.h"
#include "coordinator/release/release_rule.h"

// The makers of the release rules, for their table in release_rule.cpp, and what they share.

namespace takt::release {

using Rule = std::unique_ptr<ReleaseRule>;

Rule immediate(ParameterReader& parameters, const CoordinatorSettings& shop);
Rule just_in_time(ParameterReader& parameters, const CoordinatorSettings& shop);
Rule timed(ParameterReader& parameters, const CoordinatorSettings& shop);
Rule bil(ParameterReader& parameters, const CoordinatorSettings& shop);
Rule slar(ParameterReader& parameters, const CoordinatorSettings& shop);
Rule conwip(ParameterReader& parameters, const CoordinatorSettings& shop);
Rule by_plan(ParameterReader& parameters, const CoordinatorSettings& shop);

// within_norm.cpp
Rule on_best_route(ParameterReader& parameters, const CoordinatorSettings& shop);
Rule on_any_route(ParameterReader& parameters, const CoordinatorSettings& shop);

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
