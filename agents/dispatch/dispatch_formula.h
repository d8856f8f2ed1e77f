#pragma once

#include <string_view>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/protocol/ticket.h"
#include "shop/formula.h"
#include "shop/rule_spec.h"

namespace takt {

/// A job's priority as a `Formula` of the terms in `list_terms`, with times in the scenario's unit.
class DispatchFormula {
 public:
  /// Throws an `InputError` at `location` if `text` is not a valid formula.
  DispatchFormula(std::string_view text, TimeUnit unit, const SourceLocation& location);

  double operator()(const Ticket& job, Time now) const;

  DispatchNeeds needs() const;
  static TermNames term_names();
  static std::vector<Listing> list_terms();

 private:
  Formula formula_;
  Duration unit_;
};

}  // namespace takt
