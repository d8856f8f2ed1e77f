#include <algorithm>
#include <cmath>
#include <utility>

#include "agents/dispatch/deadline_guard.h"
#include "agents/dispatch/priority_rule.h"
#include "agents/dispatch/rules.h"

namespace takt::dispatch {
namespace {

// docs/methods.md explains how these constants were chosen. Each is a ratio, so the time unit does
// not matter.

// The cost of going next, as multiples of the job's own time.
constexpr double kSetupCost = 6.5;
constexpr double kNextTimeCost = 0.06;
constexpr double kNextQueueCost = 0.2;
constexpr double kNextTimeInQueueCost = 0.17;
constexpr double kLongestNextQueue = 4.5;  // In mean operations.
constexpr double kReturningWorkCost = 0.3;
constexpr double kOtherPartsCost = 0.1;
constexpr double kCostPerOperation = 0.04;  // In mean operations.

// The expected waiting time at later stages.
constexpr double kWaitPerOperation = 0.15;
constexpr double kWaitPerWork = 0.09;
constexpr double kWaitPerNextQueue = 0.2;

// The slack at which urgency has fallen to about a half.
constexpr double kHorizon = 0.26;
constexpr double kHorizonPerOperation = 0.125;
constexpr double kHorizonPerBacklog = 0.08;
constexpr double kHorizonPerWork = 0.4;

constexpr double kUrgencyPower = 1.8;
constexpr double kLateCostPower = 1.15;
constexpr double kLeastUrgency = 0.014;
constexpr double kUrgencyPerAgeOfPart = 1;

// These are not fitted. Late costs that are further apart than this are priorities, which also
// order the jobs that have much slack.
constexpr double kUsualLateCostRatio = 4;
constexpr double kPriorityPower = 3;
constexpr double kLeastPriorityShare = 1e-30;

// These are added to the logarithm of cost over urgency.
constexpr double kSlowMachinePenalty = 1.25;
constexpr double kSetupPenalty = 0.14;
constexpr double kGuardPenalty = 2.2;

/// The means of a queue, against which its jobs are measured. Times are in microseconds.
struct QueueScale {
  double time = 0;
  double setup = 0;
  double backlog = 0;  ///< The total work per machine.
  double late_cost = 0;
  double most_late_cost = 0;

  QueueScale(std::span<const Ticket> queue, double machines) {
    for (const Ticket& job : queue) {
      time += job.mean_time.real();
      setup += job.setup.real();
      late_cost += job.late_cost;
      most_late_cost = std::max<double>(most_late_cost, job.late_cost);
    }
    const auto count = static_cast<double>(queue.size());
    backlog = time / machines;
    time = std::max(time / count, 1.0);
    setup = std::max(setup / count, 1.0);
    late_cost = late_cost > 0 ? late_cost / count : 1;
  }
};

double length_of(const Ticket& job) {
  return (job.setup + job.time).real();
}

double work_after(const Ticket& job) {
  return (job.work_left - job.mean_time).real();
}

/// The cost of running the job next: the time that it takes from the other jobs, plus terms for how
/// little it gains if it must wait again later.
double cost_of(const Ticket& job, const QueueScale& scale) {
  const double next = job.next_queue.real() / scale.time;
  const double queue = next / (1 + next / kLongestNextQueue);
  const bool returns = job.next_stage == job.tooling.stage;
  return job.time.real() + kSetupCost * job.setup.real() +
         (kNextTimeCost + kNextTimeInQueueCost * queue) * job.next_time.real() +
         (kCostPerOperation * job.operations_left + kNextQueueCost * queue) * scale.time +
         (returns ? kReturningWorkCost * work_after(job) : 0) +
         kOtherPartsCost * std::max(job.order_work - job.total_work, Duration()).real();
}

/// The share of the least urgency that a job keeps. It is 1 unless some job in the queue has more
/// than `ratio` times its late cost.
double priority_share(const Ticket& job, const QueueScale& scale, double ratio) {
  if (job.late_cost * ratio >= scale.most_late_cost) return 1;
  return std::max(std::pow(job.late_cost * ratio / scale.most_late_cost, kPriorityPower),
                  kLeastPriorityShare);
}

/// The result is about 1 for a job with an average late cost and no slack. `time_left` is the
/// working time until its latest end.
double urgency_of(const Ticket& job, double time_left, const QueueScale& scale, Time now) {
  // All parts of an order have the same age, so urgency by age brings them to their assembly
  // together.
  const double age = job.order_work > job.total_work ? (now - job.arrival) / job.order_work : 0;
  const double least = kLeastUrgency * (1 + kUrgencyPerAgeOfPart * age * age);
  if (time_left == HUGE_VAL) return least * priority_share(job, scale, 1);

  const double steps = (job.operations_left - 1) * scale.time;
  const double slack = time_left - length_of(job) - kWaitPerOperation * steps -
                       kWaitPerWork * work_after(job) - kWaitPerNextQueue * job.next_queue.real();
  const double horizon = kHorizon * scale.time + kHorizonPerOperation * steps +
                         kHorizonPerBacklog * scale.backlog + kHorizonPerWork * work_after(job);
  return least * priority_share(job, scale, kUsualLateCostRatio) +
         std::pow(job.late_cost / scale.late_cost, kLateCostPower) *
             std::pow(1 + std::max(slack, 0.0) / (kUrgencyPower * horizon), -kUrgencyPower);
}

double priority_of(const Ticket& job, double time_left, const QueueScale& scale, Time now) {
  const double slowness = std::max(job.time.real(), 1.0) / std::max(job.mean_time.real(), 1.0);
  return std::log(cost_of(job, scale) / urgency_of(job, time_left, scale, now)) +
         kSlowMachinePenalty * std::log(slowness) + kSetupPenalty * job.setup.real() / scale.setup;
}

/// Picks the job with the lowest ratio of cost to urgency. An order's last operation has an exact
/// deadline, so a job that would make such an operation late gets a penalty.
class OnTime : public DispatchRule {
 public:
  OnTime(std::uint32_t stage_size, Calendar shifts)
      : machines_(stage_size), shifts_(std::move(shifts)), guard_(stage_size) {}

  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    if (queue.size() == 1) return 0;
    const QueueScale scale(queue, machines_);
    ranks_.clear();
    guard_.reset(queue.size());
    for (std::uint32_t position = 0; position < queue.size(); ++position) {
      const Ticket& job = queue[position];
      const double left = time_left(job, now);
      ranks_.push_back({priority_of(job, left, scale, now), position});
      if (job.operations_left == 1 && job.late_cost > 0 && left >= length_of(job) &&
          left < HUGE_VAL)
        guard_.add({position, length_of(job), left, job.late_cost});
    }
    guard_.compute();
    for (Ranked& rank : ranks_) {
      if (!guard_.may_go_first(rank.position, length_of(queue[rank.position])))
        rank.priority += kGuardPenalty;
    }
    return std::ranges::min(ranks_).position;
  }

  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    if (queue.empty()) return;
    const QueueScale scale(queue, machines_);
    const auto priority = [&](const Ticket& job) {
      return priority_of(job, time_left(job, now), scale, now);
    };
    list_ahead_by(newcomer, queue, priority, ahead);
  }

  DispatchNeeds needs() const override {
    return {.latest_ends = true, .next_queue = true, .whole_queue = false};
  }

 private:
  /// The working time until the operation's latest end, or 0 if that has passed.
  double time_left(const Ticket& job, Time now) const {
    if (job.latest_end == kNever) return HUGE_VAL;
    return job.latest_end > now ? shifts_.open_time({now, job.latest_end}).real() : 0;
  }

  double machines_;
  Calendar shifts_;
  DeadlineGuard guard_;
  std::vector<Ranked> ranks_;
};

}  // namespace

Rule on_time(ParameterReader& /*parameters*/, std::uint32_t stage_size, const Calendar& shifts) {
  return std::make_unique<OnTime>(stage_size, shifts);
}

}  // namespace takt::dispatch
