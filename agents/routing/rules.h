#pragma once

#include <algorithm>

#include "agents/routing/routing_rule.h"

// What the routing rules share. Their table is in routing_rule.cpp.

namespace takt::routing {

using Rule = std::unique_ptr<RoutingRule>;

/// The additions to the rule `brs`, which follow its name, as in "brs+iem+ctf". docs/methods.md
/// describes them.
struct Additions {
  bool fdc = false;
  bool iem = false;
  bool ctf = false;
  bool all = false;  ///< Whether they were named as `+all`.

  /// Throws `InputError` for an unknown addition.
  explicit Additions(const RuleSpec& spec);
};

/// Reads the parameter `hold`, which is false by default.
inline bool read_hold(ParameterReader& parameters) {
  return parameters.word("hold", {"false", "true"}) == "true";
}

/// Returns the index of the first option with the lowest `cost(option)`. There must be an option.
template <typename Cost>
std::size_t cheapest(std::span<const Option> options, const Cost& cost) {
  std::size_t best = 0;
  auto least = cost(options.front());
  for (std::size_t i = 1; i < options.size(); ++i) {
    const auto value = cost(options[i]);
    // A processor cannot predict the comparison, so this is written without a branch.
    const auto is_less = static_cast<std::size_t>(value < least);
    best += (i - best) * is_less;
    least = std::min(least, value);
  }
  return best;
}

/// Returns the index of the option whose time `remaining(option)` ends nearest to the due date. For
/// a job with no due date, it is the option that ends soonest.
template <typename Remaining>
std::size_t nearest_to_due(const RoutingInput& input, const Remaining& remaining) {
  if (!input.job->has_due_date()) return cheapest(input.options, remaining);
  const Duration until_due = input.job->due - input.now;
  return cheapest(input.options,
                  [&](const Option& option) { return (remaining(option) - until_due).abs(); });
}

/// Exponential smoothing of a learned time, which keeps the share `alpha` of its old value.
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
