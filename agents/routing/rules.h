#pragma once

#include "agents/routing/routing_rule.h"

// What the routing rules share. Their table is in routing_rule.cpp.

namespace takt::routing {

using Rule = std::unique_ptr<RoutingRule>;

/// The additions to BRS, as named after it: "brs+iem+ctf".
struct Additions {
  bool fdc = false;
  bool iem = false;
  bool ctf = false;
  bool all = false;  ///< they were named as `+all`

  /// It throws `InputError`.
  explicit Additions(const RuleSpec& spec);
};

inline bool read_hold(ParameterReader& parameters) {
  return parameters.word("hold", {"false", "true"}) == "true";
}

/// The first option of least `cost(option)`.
template <typename Cost>
std::size_t cheapest(std::span<const Option> options, const Cost& cost) {
  std::size_t best = 0;
  auto least = cost(options.front());
  for (std::size_t i = 1; i < options.size(); ++i) {
    const auto value = cost(options[i]);
    if (value < least) {
      best = i;
      least = value;
    }
  }
  return best;
}

/// The option whose `remaining(option)` time ends nearest the due date, or soonest if there is
/// none.
template <typename Remaining>
std::size_t nearest_to_due(const RoutingInput& input, const Remaining& remaining) {
  if (!input.job->has_due_date()) return cheapest(input.options, remaining);
  const Duration until_due = input.job->due - input.now;
  return cheapest(input.options,
                  [&](const Option& option) { return (remaining(option) - until_due).abs(); });
}

/// How a learned time follows feedback: it keeps the share `alpha` of its old value.
class Smoothing {
 public:
  explicit Smoothing(ParameterReader& parameters) : alpha_(parameters.number("alpha", 0.2, 0, 1)) {}

  Duration operator()(Duration old, Duration sample) const {
    return Duration::nearest(alpha_ * old.real() + (1 - alpha_) * sample.real());
  }

 private:
  double alpha_;
};

}  // namespace takt::routing
