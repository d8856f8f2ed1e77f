#pragma once

#include <unordered_map>
#include <vector>

#include "agents/routing/lead_time_windows.h"
#include "agents/routing/routing_rule.h"
#include "agents/settings.h"
#include "coordinator/projection/error_window.h"

namespace takt {

/// Promises each new order a date and an interval, where the shop is not projected. It guesses from
/// the windows that stages feed back, and corrects the guess by how recent ones erred, so it
/// assumes no shape for the errors.
class DueDateQuoter {
 public:
  explicit DueDateQuoter(const Policy& policy);

  void on_feedback(const Feedback& feedback) { windows_.on_feedback(feedback); }
  /// From its release until its order is complete, for a part that needs no others.
  routing::LeadTimeWindow window_of(const Part& part) const;

  /// `least_flow_time` is the time that shifts and transport make the order take in an empty shop,
  /// or 0.
  Promise promise(OrderNumber number, const Order& order, Time now, Duration least_flow_time);
  /// With no completion, the order was given up.
  void close(OrderNumber number, std::optional<Time> completion);

  void list(std::vector<LearnedParameter>& learned_parameters) const;
  void recall(const LearnedParameter& parameter);

 private:
  struct OpenPromise {
    Time date;
    double scale = 1;  ///< by which its error is measured
    Promise promise;
  };

  RoutingTraits routing_traits_;
  bool is_just_in_time_;
  routing::LeadTimeWindows windows_;
  std::unordered_map<OrderNumber, OpenPromise> open_;
  ErrorWindow errors_;
  double surplus_ = 0;  ///< of promises kept, over those that should have been
};

}  // namespace takt
