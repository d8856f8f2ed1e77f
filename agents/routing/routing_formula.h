#pragma once

#include <string_view>
#include <vector>

#include "agents/routing/routing_rule.h"
#include "shop/formula.h"

namespace takt {

/// Takes the option with the lowest value of a `Formula` of the terms in `list_terms`, with times
/// in the scenario's unit. It learns nothing.
class RoutingFormula final : public RoutingRule {
 public:
  /// Throws an `InputError` at `location` if `text` is not a valid formula.
  RoutingFormula(std::string_view text, TimeUnit unit, const SourceLocation& location);

  std::size_t choose(const RoutingInput& input) const override;
  double value_of(const Job& job, const Option& option, Time now) const;

  /// It asks the machines only if one of its terms needs their answer.
  RoutingTraits traits() const;
  static TermNames term_names();
  static std::vector<Listing> list_terms();

 private:
  Formula formula_;
  Duration unit_;
};

}  // namespace takt
