#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "agents/protocol/ticket.h"
#include "shop/calendar.h"
#include "shop/rule_spec.h"

namespace takt {

/// A place in a queue, and its priority. The lowest goes first.
struct Ranked {
  double priority = 0;
  std::uint32_t place = 0;

  auto operator<=>(const Ranked&) const = default;
};

/// What other agents must do for a rule, or may spare themselves.
struct DispatchNeeds {
  bool latest_ends = false;  ///< the coordinator must work out `Job::latest_ends`
  bool next_queue = false;   ///< stages must publish their `Workload`
  bool whole_queue = true;  ///< if not, the most urgent and the shortest jobs of a long one will do
};

/// Decides which waiting job goes next. Queues are in order of arrival, and ties go to the first.
class DispatchRule {
 public:
  DispatchRule() = default;
  DispatchRule(const DispatchRule&) = delete;
  DispatchRule& operator=(const DispatchRule&) = delete;
  virtual ~DispatchRule() = default;

  /// The place of the next job. The queue is not empty.
  virtual std::size_t pick(std::span<const Ticket> queue, Time now) = 0;

  /// Appends the jobs that `newcomer` would wait for: those whose priority now is as good or
  /// better.
  virtual void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                          std::vector<Ranked>& ahead) = 0;

  /// Whether arrival alone decides, which spares callers a pass over the queue.
  virtual bool is_fifo() const { return false; }
  virtual DispatchNeeds needs() const { return {}; }
};

inline constexpr std::string_view kPlainDispatch = "fifo";
inline constexpr std::string_view kDispatchUnderGoal = "on-time";
inline constexpr std::string_view kDispatchUnderPriced = "window";

/// `spec` names a rule or is a formula. `stage_size` is the number of machines that share the
/// work, and `shifts` are their working time. It throws `InputError`.
std::unique_ptr<DispatchRule> make_dispatch_rule(const RuleSpec& spec, TimeUnit unit,
                                                 std::uint32_t stage_size,
                                                 const Calendar& shifts = {});
DispatchNeeds dispatch_needs(const RuleSpec& spec);

/// `beta`, the time that planned starts and planned releases allow for each operation.
inline Duration read_operation_allowance(ParameterReader& parameters) {
  return parameters.time("beta", 4);
}

std::vector<Listing> list_dispatch_rules();

}  // namespace takt
