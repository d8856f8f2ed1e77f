#include <algorithm>
#include <optional>

#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// A job waits for a share of its slack, which is its allowance minus its minimum lead time. With
/// the parameter `lead`, it waits until that long before its due date, as under an ERP's planned
/// lead time.
class Timed : public ReleaseRule {
 public:
  explicit Timed(ParameterReader& parameters) : share_(parameters.number("share", 0.3, 0, 1)) {
    if (parameters.find("lead") != nullptr) lead_ = parameters.time("lead", 0);
  }

  void review(ReleaseContext& context) override {
    Time next = kNever;
    for (auto entry = context.pool().entries().begin(); entry != context.pool().entries().end();) {
      const Job& job = *entry->second.job;
      const Time release = release_time(job, context.min_lead_time(job));
      if (release <= std::max(context.now(), job.arrival)) {
        context.release(entry++);
      } else {
        next = std::min(next, release);
        ++entry;
      }
    }
    if (next != kNever) context.set_timer(next);
  }

  Time release_time(const Job& job, Duration min_lead_time) const override {
    if (!job.has_due_date()) return job.arrival;
    if (lead_) return std::max(job.arrival, job.due - *lead_);
    if (job.early_cost <= 0) return job.arrival;
    return job.arrival + (job.due - job.arrival - min_lead_time).scaled(share_);
  }

 private:
  double share_;
  std::optional<Duration> lead_;
};

}  // namespace

Rule timed(ParameterReader& parameters, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<Timed>(parameters);
}

}  // namespace takt::release
