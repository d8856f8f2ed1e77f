#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "coordinator/projection/error_window.h"
#include "coordinator/projection/working_time.h"
#include "coordinator/release/rules.h"
#include "coordinator/route_times.h"

namespace takt {
extern double T[60];
}
namespace takt::release {
namespace {

constexpr double kUsualService = 0.98;
constexpr std::size_t kOverrunsKept = 300;

/// Holds each order until the projection says that it would end a margin before its due date. The
/// margin is what past orders overran their projections by, often enough to meet the service.
class JustInTime : public ReleaseRule {
 public:
  explicit JustInTime(const CoordinatorSettings& shop)
      : late_share_((1 - shop.rules.policy.service.value_or(kUsualService)) * T[32]),
        overruns_("release overrun", kOverrunsKept) {
    if (shop.floor) times_.emplace(shop.floor);
  }

  void add(OrderNumber number, const std::shared_ptr<const Order>& terms) override {
    HeldOrder& order = orders_[number] = {terms};
    if (times_ && terms->due != kNever) {
      order.shifts = &times_->shifts_of(*terms);
      const double least = working_time(*order.shifts, times_->latest_start(*terms, terms->due), terms->due);
      order.scale = scale_of(least + usual_wait_);
      order.release = moved_by(*order.shifts, latest_release(order), -usual_wait_);
    }
    queue_.emplace(order.release, number);
  }

  bool hear(const Projected& projection, Time now) override {
    bool has_moved = false;
    for (const ProjectedOrder& projected : *projection.orders) {
      const auto found = orders_.find(projected.order);
      if (found == orders_.end() || projected.end == kNever) continue;
      HeldOrder& order = found->second;
      if (order.shifts == nullptr || queue_.erase({order.release, projected.order}) == 0) continue;
      const Time from = std::max(projected.release, now);
      order.floor_time = working_time(*order.shifts, from, projected.end);
      order.scale = scale_of(order.floor_time);
      const double spare = working_time(*order.shifts, projected.end, target_of(order));
      const Time wanted = moved_by(*order.shifts, from, spare * (spare > 0 ? T[34] : T[33]));
      order.release = std::max(std::min(wanted, latest_release(order)), now);
      const double step = working_time(*order.shifts, from, order.release);
      has_moved = has_moved || (order.end == kNever && std::abs(step) > order.scale * T[35]);
      order.end = moved_by(*order.shifts, projected.end, step);
      queue_.emplace(order.release, projected.order);
    }
    return has_moved;
  }

  Time release_time(const Job& job, Duration /*hurried*/) const override {
    const auto found = orders_.find(job.order);
    return found != orders_.end() ? found->second.release : job.arrival;
  }

  void review(Gate& gate) override {
    Pool::Entries& pool = gate.pool().entries();
    for (; !queue_.empty() && queue_.begin()->first <= gate.now(); queue_.erase(queue_.begin())) {
      const OrderNumber number = queue_.begin()->second;
      note_release(orders_.at(number), gate.now());
      for (auto entry = pool.lower_bound({kNever, number}); entry != pool.end() && entry->first.order == number;)
        gate.release(entry++);
    }
    if (!queue_.empty()) gate.review_at(queue_.begin()->first);
  }

  void close(OrderNumber number, std::optional<Time> completion) override {
    const auto entry = orders_.extract(number);
    if (!entry) return;
    const HeldOrder& order = entry.mapped();
    queue_.erase({order.release, number});
    // An order that could not be held at all says nothing of the margin.
    if (!completion || order.end == kNever) return;
    if (order.release > order.terms->arrival) overruns_.add(working_time(*order.shifts, order.end, *completion) / order.scale);
    const bool is_late = *completion > order.terms->due;
    if (is_late && order.release <= order.terms->arrival && T[38] > 0) return;
    caution_ = std::clamp(caution_ + T[37] * ((is_late ? 1 : 0) - late_share_), -T[39], 1.5);
  }

  void list(std::vector<Lesson>& lessons) const override {
    lessons.push_back({"release caution", caution_});
    lessons.push_back({"usual floor time", usual_floor_time_});
    lessons.push_back({"usual wait", usual_wait_});
    overruns_.list(lessons);
  }

  void recall(const Lesson& lesson) override {
    if (lesson.name == "release caution") caution_ = lesson.value;
    if (lesson.name == "usual floor time") usual_floor_time_ = lesson.value;
    if (lesson.name == "usual wait") usual_wait_ = lesson.value;
    overruns_.recall(lesson);
  }

 private:
  /// Lengths are in microseconds of working time.
  struct HeldOrder {
    std::shared_ptr<const Order> terms;
    const Calendar* shifts = nullptr;  ///< null for one that is not to be held
    Time release;
    Time end = kNever;  ///< as last projected
    double floor_time = 0;
    double scale = 1;  ///< by which its overrun is measured
  };

  double scale_of(double floor_time) const {
    return std::max(usual_floor_time_ > 0 ? floor_time * T[27] + usual_floor_time_ * (1 - T[27]) : floor_time, 1.0);
  }

  Time target_of(const HeldOrder& order) const {
    const double overrun = std::max(overruns_.quantile(1 - late_share_, T[30], T[31]), 0.0);
    return moved_by(*order.shifts, order.terms->due, -(overrun * std::exp(caution_) + std::max(caution_, 0.0) * T[28]) * order.scale);
  }

  Time latest_release(const HeldOrder& order) const {
    return std::max(times_->latest_start(*order.terms, target_of(order)), Time());
  }

  void note_release(const HeldOrder& order, Time now) {
    constexpr double kRate = 0.05;
    if (order.end == kNever) return;
    const double least = working_time(*order.shifts, now, times_->earliest_end(*order.terms, now));
    usual_floor_time_ += (usual_floor_time_ > 0 ? kRate : 1) * (order.floor_time - usual_floor_time_);
    usual_wait_ += kRate * (std::max(order.floor_time - least, 0.0) - usual_wait_);
  }

  double late_share_;  ///< that it aims at
  std::optional<RouteTimes> times_;
  std::map<OrderNumber, HeldOrder> orders_;
  std::set<std::pair<Time, OrderNumber>> queue_;  ///< those still in the pool, by release
  ErrorWindow overruns_;
  double caution_ = 0;  ///< the logarithm of a factor on the margin
  double usual_floor_time_ = 0;
  double usual_wait_ = 0;
};

}  // namespace

Rule just_in_time(ParameterReader& /*parameters*/, const CoordinatorSettings& shop) {
  return std::make_unique<JustInTime>(shop);
}

}  // namespace takt::release
