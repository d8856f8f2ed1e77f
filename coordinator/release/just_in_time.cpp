#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "coordinator/projection/error_window.h"
#include "coordinator/projection/working_time.h"
#include "coordinator/release/backward_load.h"
#include "coordinator/release/rules.h"
#include "coordinator/route_times.h"

namespace takt::release {
namespace {

constexpr double kDefaultService = 0.98;
constexpr std::size_t kOverrunsKept = 300;
// The initial margin counts as much as this number of overruns.
constexpr double kWeightOfInitialMargin = 30;
constexpr double kLearningRate = 0.05;
/// An order's overrun and margin are measured in *scales*. Its scale is a weighted mean of its own
/// floor time and the usual floor time, and this is the weight of its own.
constexpr double kOwnShareOfScale = 0.65;
/// Postponed orders compete with each other again, so a release is postponed by only this share of
/// its slack. A release that is too late is brought forward by the full amount.
constexpr double kStepTowardsDueDate = 0.5;
/// Bringing an order forward by more than this share of its scale may delay other orders, so the
/// projection is repeated.
constexpr double kLargeStep = 0.5;
// These are in scales. Caution below 0 has no effect, so a few late orders after many punctual ones
// do not raise the margin.
constexpr double kCautionPerLateOrder = 0.1;
constexpr double kMinCaution = -0.4;
constexpr double kMaxCaution = 2;

/// The share of late orders to aim at. It is a little lower than `service` allows, because late
/// orders come in bursts, which the recent overruns may not include.
double late_share_for(double service) {
  constexpr double kMaxReserve = 0.03;
  return 1 - service - std::min((1 - service) / 2, kMaxReserve);
}

/// The margin, in scales, until there are overruns to learn from. It assumes that their
/// distribution has an exponential tail.
double initial_margin(double late_share) {
  constexpr double kMeanOverrun = 0.22;
  return -kMeanOverrun * std::log(late_share);
}

/// Keeps each order in the pool until the projection shows that it would end a margin before its
/// due date. The margin is a quantile of the times by which past orders overran their projections,
/// chosen to meet the service level.
class JustInTime : public ReleaseRule {
 public:
  explicit JustInTime(const CoordinatorSettings& settings)
      : service_(settings.rules.policy.service.value_or(kDefaultService)),
        late_share_(late_share_for(service_)),
        overruns_("release overrun", kOverrunsKept) {
    if (!settings.floor) return;
    times_.emplace(settings.floor);
    load_.emplace(*settings.floor);
  }

  void on_order(const BookedOrder& booked) override {
    if (!booked.has_pooled_jobs()) return;
    const std::shared_ptr<const Order>& spec = booked.spec;
    TrackedOrder& order = orders_[booked.number] = {spec};
    if (times_ && spec->due != kNever) {
      order.shifts = &times_->shifts_of(*spec);
      const double least =
          working_time(*order.shifts, times_->latest_start(*spec, spec->due), spec->due);
      order.scale = scale_of(least + usual_wait_);
      const Time latest = std::max(times_->latest_start(*spec, target_of(order)), Time());
      order.release = add_working_time(*order.shifts, latest, -usual_wait_);
    }
    queue_.emplace(order.release, booked.number);
  }

  bool on_projection(const Projected& projection, Time now) override {
    std::vector<Move> moves;
    for (const ProjectedOrder& projected : *projection.orders) {
      const auto found = orders_.find(projected.order);
      if (found == orders_.end() || projected.end == kNever) continue;
      TrackedOrder& order = found->second;
      if (order.shifts == nullptr || queue_.erase({order.release, projected.order}) == 0) continue;
      order.floor_time =
          working_time(*order.shifts, std::max(projected.release, now), projected.end);
      order.scale = scale_of(order.floor_time);
      moves.push_back({&projected, &order, target_of(order)});
    }
    limit_by_capacity(moves);

    bool has_moved = false;
    for (const Move& move : moves) {
      const ProjectedOrder& projected = *move.projected;
      TrackedOrder& order = *move.order;
      const Time from = std::max(projected.release, now);
      const double spare = working_time(*order.shifts, projected.end, move.target);
      const Time wanted =
          add_working_time(*order.shifts, from, spare > 0 ? kStepTowardsDueDate * spare : spare);
      order.release = std::max(std::min(wanted, move.latest_release), now);
      const double step = working_time(*order.shifts, from, order.release);
      has_moved = has_moved || step < -kLargeStep * order.scale;
      order.end = add_working_time(*order.shifts, projected.end, step);
      queue_.emplace(order.release, projected.order);
    }
    return has_moved;
  }

  Time release_time(const Job& job, Duration /*min_lead_time*/) const override {
    const auto found = orders_.find(job.id.order);
    return found != orders_.end() ? found->second.release : job.arrival;
  }

  void review(ReleaseContext& context) override {
    Pool::Entries& pool = context.pool().entries();
    for (; !queue_.empty() && queue_.begin()->first <= context.now();
         queue_.erase(queue_.begin())) {
      const OrderNumber number = queue_.begin()->second;
      note_release(orders_.at(number), context.now());
      for (auto entry = pool.lower_bound({kNever, number});
           entry != pool.end() && entry->first.job.order == number;)
        context.release(entry++);
    }
    if (!queue_.empty()) context.set_timer(queue_.begin()->first);
  }

  void on_close(OrderNumber number, std::optional<Time> completion) override {
    const auto entry = orders_.extract(number);
    if (!entry) return;
    const TrackedOrder& order = entry.mapped();
    queue_.erase({order.release, number});
    if (!completion || order.shifts == nullptr) return;
    const double on_time = *completion <= order.spec->due ? 1 : 0;
    caution_ = std::clamp(caution_ + kCautionPerLateOrder * (service_ - on_time), kMinCaution,
                          kMaxCaution);
    if (order.end == kNever || order.release <= order.spec->arrival) return;
    overruns_.add(working_time(*order.shifts, order.end, *completion) / order.scale);
  }

  void list(std::vector<LearnedParameter>& learned_parameters) const override {
    learned_parameters.push_back({"release caution", caution_});
    learned_parameters.push_back({"usual floor time", usual_floor_time_});
    learned_parameters.push_back({"usual wait", usual_wait_});
    overruns_.list(learned_parameters);
  }

  void recall(const LearnedParameter& parameter) override {
    if (parameter.name == "release caution") caution_ = parameter.value;
    if (parameter.name == "usual floor time") usual_floor_time_ = parameter.value;
    if (parameter.name == "usual wait") usual_wait_ = parameter.value;
    overruns_.recall(parameter);
  }

 private:
  /// `floor_time` and `scale` are in microseconds of working time.
  struct TrackedOrder {
    std::shared_ptr<const Order> spec;
    /// Null for an order that is not to be delayed.
    const Calendar* shifts = nullptr;
    Time release;
    /// The end from the last projection, adjusted for the last move of `release`.
    Time end = kNever;
    double floor_time = 0;
    /// The unit in which its overrun is measured.
    double scale = 1;
  };

  struct Move {
    const ProjectedOrder* projected = nullptr;
    TrackedOrder* order = nullptr;
    /// When the order should end.
    Time target;
    Time latest_release;
  };

  /// Sets each `latest_release`. An order cannot use all its slack, because other orders that are
  /// due at the same time need the same machines.
  void limit_by_capacity(std::vector<Move>& moves) {
    if (moves.empty()) return;
    for (std::size_t index = 0; index < moves.size(); ++index) {
      Move& move = moves[index];
      move.latest_release = times_->latest_start(
          *move.order->spec, move.target, [&](const Operation& operation, Time start, Time end) {
            load_->add(index, operation, start, end);
          });
    }
    const std::vector<Duration> advances = load_->take_advances(moves.size());
    for (std::size_t index = 0; index < moves.size(); ++index) {
      Move& move = moves[index];
      move.latest_release =
          add_working_time(*move.order->shifts, move.latest_release, -advances[index].real());
    }
  }

  double scale_of(double floor_time) const {
    const double usual = usual_floor_time_ > 0 ? usual_floor_time_ : floor_time;
    return std::max(std::lerp(usual, floor_time, kOwnShareOfScale), 1.0);
  }

  Time target_of(const TrackedOrder& order) const {
    const double overrun =
        overruns_.quantile(1 - late_share_, initial_margin(late_share_), kWeightOfInitialMargin);
    return add_working_time(*order.shifts, order.spec->due,
                            -(std::max(overrun, 0.0) + std::max(caution_, 0.0)) * order.scale);
  }

  void note_release(const TrackedOrder& order, Time now) {
    if (order.end == kNever) return;
    const double least = working_time(*order.shifts, now, times_->earliest_end(*order.spec, now));
    usual_floor_time_ +=
        (usual_floor_time_ > 0 ? kLearningRate : 1) * (order.floor_time - usual_floor_time_);
    usual_wait_ += kLearningRate * (std::max(order.floor_time - least, 0.0) - usual_wait_);
  }

  double service_;
  double late_share_;
  std::optional<RouteTimes> times_;
  std::optional<BackwardLoad> load_;
  std::map<OrderNumber, TrackedOrder> orders_;
  /// The orders that are still in the pool, sorted by release time.
  std::set<std::pair<Time, OrderNumber>> queue_;
  ErrorWindow overruns_;
  /// An addition to the margin, in scales. It grows while the service level is missed, even by
  /// orders that were never delayed: delaying the others left machines idle, which cost them time.
  double caution_ = 0;
  double usual_floor_time_ = 0;
  double usual_wait_ = 0;
};

}  // namespace

Rule just_in_time(ParameterReader& /*parameters*/, const CoordinatorSettings& settings) {
  return std::make_unique<JustInTime>(settings);
}

}  // namespace takt::release
