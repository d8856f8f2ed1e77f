#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "agents/protocol/ticket.h"
#include "shop/calendar.h"
#include "shop/rule_spec.h"

// The interface of dispatch rules. To add a rule, write a function that makes it, and add a row to
// the table in dispatch_rule.cpp.

namespace takt {

/// A position in a queue, with the priority of the job there. The lowest priority value goes first.
struct Ranked {
  double priority = 0;
  std::uint32_t position = 0;

  auto operator<=>(const Ranked&) const = default;
};

/// What a dispatch rule needs from the agents.
struct DispatchNeeds {
  /// Whether the coordinator must calculate `Job::latest_ends`.
  bool latest_ends = false;
  /// Whether stages must publish their `Workload`, for `Ticket::next_queue`.
  bool next_queue = false;
  /// Whether the rule must see every job. If not, a shortlist of a long queue is enough.
  bool whole_queue = true;
};

/// Decides which waiting job goes next. A queue is in order of arrival, and a tie goes to the
/// earlier job. A rule may keep scratch memory, so each agent owns its own instance.
class DispatchRule {
 public:
  DispatchRule() = default;
  DispatchRule(const DispatchRule&) = delete;
  DispatchRule& operator=(const DispatchRule&) = delete;
  virtual ~DispatchRule() = default;

  /// Returns the position of the next job. The queue must not be empty.
  virtual std::size_t pick(std::span<const Ticket> queue, Time now) = 0;

  /// Appends the jobs that `newcomer` would have to wait for: those whose present priority is as
  /// good as its own, or better. Forecasts use this.
  virtual void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                          std::vector<Ranked>& ahead) = 0;

  /// The job's priority, for a rule in which it does not depend on the other jobs. Callers can then
  /// keep a long queue sorted, so `pick` and `list_ahead` must agree with it.
  virtual std::optional<double> priority(const Ticket& /*job*/, Time /*now*/) {
    return std::nullopt;
  }
  /// Whether `priority` also depends neither on the time nor on the machine.
  virtual bool has_fixed_order() const { return false; }
  /// Whether the order of arrival alone decides. Callers can then skip a pass over the queue.
  virtual bool is_fifo() const { return false; }
  virtual DispatchNeeds needs() const { return {}; }
};

class CustomDispatch : public CustomRule {
 public:
  /// The arguments are those of `make_dispatch_rule`.
  virtual std::unique_ptr<DispatchRule> make(TimeUnit unit, std::uint32_t stage_size,
                                             const Calendar& shifts) const = 0;
};

/// The default rules: under a named routing rule, under a goal, and under `priced` routing.
inline constexpr std::string_view kPlainDispatch = "fifo";
inline constexpr std::string_view kDispatchUnderGoal = "on-time";
inline constexpr std::string_view kDispatchUnderPriced = "window";

/// Makes the rule that `spec` names, or whose formula it contains. `stage_size` is the number of
/// machines that share the work, and `shifts` is their working time. The rule keeps no reference to
/// the arguments. It throws `InputError` for an unknown rule, a bad parameter or a bad formula.
std::unique_ptr<DispatchRule> make_dispatch_rule(const RuleSpec& spec, TimeUnit unit,
                                                 std::uint32_t stage_size,
                                                 const Calendar& shifts = {});
/// It throws as `make_dispatch_rule` does.
DispatchNeeds dispatch_needs(const RuleSpec& spec);

/// Reads `beta`: the time per operation that planned starts and planned releases allow.
inline Duration read_operation_allowance(ParameterReader& parameters) {
  return parameters.time("beta", 4);
}

/// The name and summary of each rule, for help texts.
std::vector<Listing> list_dispatch_rules();

}  // namespace takt
