#pragma once

#include <functional>
#include <memory>
#include <string>
#include <variant>

#include "embed/fiber.h"
#include "embed/supplied_run.h"

namespace takt::embed {

/// A simulation that pauses at each routing choice, or at each dispatch choice, and lets its caller
/// answer. One thread at a time may use it. It may be destroyed at any pause.
class SteppedRun {
 public:
  using Event = std::variant<RoutingChoice, DispatchChoice, RunResult>;

  /// It pauses for the routing or dispatch rule in `rules` whose `make` is empty. That dispatch
  /// rule leaves forecasts to its substitute. A choice with only one alternative is no pause.
  /// `objective` is as for `RunningObjective`.
  SteppedRun(std::shared_ptr<const Scenario> scenario, SuppliedRules rules, RunOptions options,
             const std::string& objective);

  /// Answers the last choice, if there was one, and runs until the next choice or the result. It
  /// throws `std::out_of_range` for an answer that the choice lacks, and the run can then go on.
  /// Otherwise it throws as `Fiber::resume` and `simulate_with` do.
  Event advance(std::size_t answer);
  /// The estimate at the last choice.
  double objective() const { return objective_.value(now_); }

 private:
  std::size_t pause_for(Event choice, std::size_t alternatives, Time now);

  RunningObjective objective_;
  Event event_;
  std::size_t alternatives_ = 1;
  std::size_t answer_ = 0;
  Time now_;
  Fiber fiber_;  // It is last, so that it unwinds while the other members exist.
};

/// What a learner must know before the first step.
struct ShopSample {
  /// Where routes branch, it is a generous estimate.
  std::size_t most_routing_options = 1;
  bool has_due_dates = false;
};

/// Looks at all listed orders, or at the first of those that are drawn.
ShopSample sample_shop(const Scenario& scenario);

}  // namespace takt::embed
