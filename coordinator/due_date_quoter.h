#pragma once

#include <unordered_map>
#include <vector>

#include "agents/routing/lead_time_windows.h"
#include "agents/routing/routing_rule.h"
#include "agents/settings.h"
#include "coordinator/projection/error_window.h"

namespace takt {

/// Gives each new order its promise, a date with an interval, when the coordinator does not
/// project. It predicts the completion from the lead times in the stages' feedback, and corrects
/// that by the quantiles of its recent errors. So it assumes no particular distribution of the
/// errors.
class DueDateQuoter {
 public:
  /// It throws `InputError` for an unknown routing rule.
  explicit DueDateQuoter(const Policy& policy);

  void on_feedback(const Feedback& feedback) { windows_.on_feedback(feedback); }
  /// The minimum and the maximum time from a part's release until its order is complete. It is for
  /// a part that needs no other parts.
  routing::LeadTimeWindow window_of(const Part& part) const;

  /// Returns the promise for a new order, and remembers it until `close`. `least_flow_time` is the
  /// order's flow time in an empty shop, or 0 if the shop has neither shifts nor transport.
  Promise promise(OrderNumber number, const Order& order, Time now, Duration least_flow_time);
  /// Learns from the error of the order's promise. Without a `completion`, the order was cancelled
  /// or scrapped, and is only forgotten.
  void close(OrderNumber number, std::optional<Time> completion);

  // These two save and restore the learned parameters. `list` appends them, and `recall` ignores a
  // parameter that is not its own.
  void list(std::vector<LearnedParameter>& learned_parameters) const;
  void recall(const LearnedParameter& parameter);

 private:
  struct OpenPromise {
    /// The predicted completion, before the correction.
    Time date;
    /// The unit in which the error of `date` is measured, in microseconds.
    double scale = 1;
    Promise promise;
  };

  RoutingTraits routing_traits_;
  bool is_just_in_time_;
  routing::LeadTimeWindows windows_;
  std::unordered_map<OrderNumber, OpenPromise> open_;
  ErrorWindow errors_;
  /// How many more promises were kept than `Promise::kChance` requires. It may be negative.
  double surplus_ = 0;
};

}  // namespace takt
