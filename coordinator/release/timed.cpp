#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// A job waits for a share of its slack, which is its allowance minus its minimum lead time. With
/// the parameter `lead`, it waits until that long before its due date, as under an ERP's planned
/// lead time.
class Timed : public ReleaseRule {
 public:
  Timed(ParameterReader& parameters, bool learns_lead_times)
      : share_(parameters.number("share", 0.3, 0, 1)) {
    if (parameters.find("lead") != nullptr) lead_ = parameters.time("lead", 0);
    times_move_ = learns_lead_times && !lead_;
  }

  void on_order(const BookedOrder& order) override {
    if (!times_move_) new_orders_.insert(order.number);
  }

  void review(ReleaseContext& context) override {
    const Time next = times_move_ ? review_all(context) : review_by_time(context);
    if (next != kNever) context.set_timer(next);
  }

  Time release_time(const Job& job, Duration min_lead_time) const override {
    if (!job.has_due_date()) return job.arrival;
    if (lead_) return std::max(job.arrival, job.due - *lead_);
    if (job.early_cost <= 0) return job.arrival;
    return job.arrival + (job.due - job.arrival - min_lead_time).scaled(share_);
  }

 private:
  /// A job that need not wait gets the earliest possible time.
  Time time_of(const Job& job, const ReleaseContext& context) const {
    const Time release = release_time(job, context.min_lead_time(job));
    return release <= job.arrival ? Time(-kLongestTime) : release;
  }

  // These two release the jobs whose time has come, in the pool's order, and return the next time.
  Time review_all(ReleaseContext& context) const {
    Time next = kNever;
    for (auto entry = context.pool().entries().begin(); entry != context.pool().entries().end();) {
      const Time release = time_of(*entry->second.job, context);
      if (release <= context.now()) {
        context.release(entry++);
      } else {
        next = std::min(next, release);
        ++entry;
      }
    }
    return next;
  }

  Time review_by_time(ReleaseContext& context) {
    Pool::Entries& pool = context.pool().entries();
    for (const OrderNumber order : std::exchange(new_orders_, {})) {
      for (auto entry = pool.lower_bound({kNever, order});
           entry != pool.end() && entry->first.job.order == order; ++entry)
        times_.emplace(time_of(*entry->second.job, context), entry->first.job);
    }
    std::set<JobId> due;
    for (; !times_.empty(); times_.erase(times_.begin())) {
      const auto [release, job] = *times_.begin();
      const auto entry = pool.find({kNever, job});
      if (entry == pool.end() || time_of(*entry->second.job, context) != release) continue;
      if (release > context.now()) break;
      due.insert(job);
    }
    for (const JobId job : due) context.release(pool.find({kNever, job}));
    return times_.empty() ? kNever : times_.begin()->first;
  }

  /// Whether the stages' feedback moves the release times, so that each review must look at all.
  bool times_move_ = false;
  std::set<OrderNumber> new_orders_;
  /// It may also have times of jobs that have been cancelled or amended since.
  std::set<std::pair<Time, JobId>> times_;
  double share_;
  std::optional<Duration> lead_;
};

}  // namespace

Rule timed(ParameterReader& parameters, const CoordinatorSettings& settings) {
  return std::make_unique<Timed>(parameters,
                                 routing_traits(settings.rules.policy.routing).feeds_back_windows);
}

}  // namespace takt::release
