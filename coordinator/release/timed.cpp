#include <algorithm>

#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// A job waits for a share of the time that it could spare if it then hurried.
class Timed : public ReleaseRule {
 public:
  explicit Timed(ParameterReader& parameters) : share_(parameters.number("share", 0.3, 0, 1)) {}

  void review(Gate& gate) override {
    Time next = kNever;
    for (auto entry = gate.pool().entries().begin(); entry != gate.pool().entries().end();) {
      const Job& job = *entry->second.job;
      const Time release = release_time(job, gate.hurried_time(job));
      if (release <= std::max(gate.now(), job.arrival)) {
        gate.release(entry++);
      } else {
        next = std::min(next, release);
        ++entry;
      }
    }
    if (next != kNever) gate.review_at(next);
  }

  Time release_time(const Job& job, Duration hurried) const override {
    if (!job.has_due_date() || job.early_cost <= 0) return job.arrival;
    return job.arrival + (job.due - job.arrival - hurried).scaled(share_);
  }

 private:
  double share_;
};

}  // namespace

Rule timed(ParameterReader& parameters, const CoordinatorSettings& /*shop*/) {
  return std::make_unique<Timed>(parameters);
}

}  // namespace takt::release
