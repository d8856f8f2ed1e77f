#pragma once

#include "agents/dispatch/dispatch_rule.h"
#include "coordinator/release/release_rule.h"

// Base classes for the release rules. The table of the rules is in release_rule.cpp.

namespace takt::release {

using Rule = std::unique_ptr<ReleaseRule>;

/// A rule whose pool is sorted by planned release. It reads the allowance per operation from the
/// rule's parameters.
class ByPlannedRelease : public ReleaseRule {
 public:
  explicit ByPlannedRelease(ParameterReader& parameters)
      : allowance_(read_operation_allowance(parameters)) {}

  std::optional<Duration> allowance() const final { return allowance_; }

 private:
  Duration allowance_;
};

/// A `ByPlannedRelease` rule that reviews the pool at each multiple of the parameter `period`.
class Periodic : public ByPlannedRelease {
 public:
  explicit Periodic(ParameterReader& parameters)
      : ByPlannedRelease(parameters), period_(parameters.positive_time("period", 4)) {}

  std::optional<Duration> period() const final { return period_; }

  /// Time alone changes nothing but `cannot_wait`.
  Time quiet_until(ReleaseContext& context) const override {
    Pool::Entries& pool = context.pool().entries();
    const auto next = pool.lower_bound({context.now() + period_});
    return next == pool.end() ? kNever : end_of_wait(next);
  }

 protected:
  /// From this time on, the job would miss its planned release by waiting for the next review.
  Time end_of_wait(ReleaseContext::Entry entry) const {
    const Time planned = entry->first.planned_release;
    return planned == kNever ? kNever : planned - period_ + Duration(1);
  }
  bool cannot_wait(ReleaseContext::Entry entry, Time now) const {
    return end_of_wait(entry) <= now;
  }

 private:
  Duration period_;
};

}  // namespace takt::release
