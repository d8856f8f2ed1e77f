#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "agents/protocol/facts.h"
#include "agents/protocol/messages.h"
#include "agents/settings.h"
#include "shop/rule_spec.h"

namespace takt {

/// A machine that a job could go to next, and for which operation.
struct Option {
  OperationIndex operation = 0;
  MachineId machine;
  Duration time;
  Duration stay;      ///< from now until the operation would be done
  Duration overhead;  ///< the part of that which is the job's setup, a repair or time off shift
  Duration backlog;   ///< all the work that the machine holds
  RemainingWork remaining_work;
  const Forecast* forecast = nullptr;
};

struct Load {
  MachineId machine;
  Duration backlog;
};

struct RoutingInput {
  const Job* job = nullptr;
  /// Never empty. They come as operations are written, then as machines are listed; ties go to the
  /// first.
  std::span<const Option> options;
  std::span<const Load>
      loads;  ///< of the machines on the rest of the route, for `Basis::route_loads`
  Time now;
};

struct Decision {
  std::size_t option = 0;
  std::optional<Duration> remaining;      ///< the forecast time until the order is complete
  std::optional<Duration> feedback;       ///< `Feedback::delay` from here on, transport aside
  std::optional<Duration> demand_change;  ///< for the stages up to the bottleneck
  Duration max_delay;                     ///< `Feedback::max_delay`, as `feedback`
};

/// A stage's way of choosing machines, and what it has learned.
class RoutingRule {
 public:
  RoutingRule() = default;
  RoutingRule(const RoutingRule&) = delete;
  RoutingRule& operator=(const RoutingRule&) = delete;
  virtual ~RoutingRule() = default;

  /// With `RoutingTraits::sets_urgency`, it is called before machines are asked about `operation`.
  virtual Urgency urgency(const Job& /*job*/, OperationIndex /*operation*/,
                          const RemainingWork& /*remaining_work*/) const {
    return {};
  }
  /// The best option. It also settles which operation comes next in a `one_of` or `any_order`.
  virtual std::size_t choose(const RoutingInput& input) const = 0;
  /// Chooses the machine for the job's operation at this stage, and learns from doing so.
  virtual Decision route(const RoutingInput& input) { return {choose(input)}; }

  virtual void on_feedback(const Feedback& /*feedback*/) {}
  virtual void on_demand_change(const DemandChange& /*demand*/) {}
  virtual void on_lateness(const Lateness& /*lateness*/) {}

  virtual std::vector<LearnedParameter> learned_parameters() const { return {}; }
  /// It ignores one that it does not know, which another rule may have left.
  virtual void recall(const LearnedParameter& /*parameter*/) {}
};

/// What a rule decides by, and so what the agents must do for it.
enum class Basis : std::uint8_t {
  release,      ///< the coordinator fixes the whole route when it releases a job
  times,        ///< the job's own times
  forecasts,    ///< the candidate machines' forecasts
  route_loads,  ///< those, and the load on every machine along the rest of the route
  idleness,     ///< the stage holds the queue until a machine is idle
};

/// How a machine orders its queue. See `Sequencer`.
enum class Sequencing : std::uint8_t { by_priority, just_in_time, by_plan };

/// How the coordinator fixes a job's route at release. Each operation takes its machine of least
/// cost, and the job takes its sequence of operations of least cost. `draw` is a random fraction,
/// drawn once for each job and machine or sequence.
struct RouteCriterion {
  double (*machine_cost)(Duration time, Duration load, double draw);
  /// `sum` is the total of the machine costs of the sequence's operations.
  double (*sequence_cost)(double sum, double operations, double draw);
};

/// All that other code may know of a routing rule: what the rule needs the agents to do. Each rule
/// declares this in its row of the table in routing_rule.cpp.
struct RoutingTraits {
  Basis basis = Basis::forecasts;

  // What it needs of its stage.
  bool waits_for_fit = false;  ///< Under `Basis::idleness`, a job may pass over an idle machine.
  bool sets_urgency = false;   ///< `RoutingRule::urgency` is called before machines are asked.
  /// Feedback gives both the minimum and the maximum lead time, and also goes to the coordinator,
  /// which then quotes and times releases by it.
  bool feeds_back_windows = false;

  // What it needs of machines.
  bool needs_busy_share = false;  ///< They keep `Activity::busy_share`.
  Sequencing sequencing = Sequencing::by_priority;
  bool accepts_hold = false;  ///< With the parameter `hold`, they sequence just in time.
  std::string_view dispatch;  ///< The default dispatch rule, if it has one of its own.

  // What it needs of the coordinator.
  const RouteCriterion* fixed_route = nullptr;  ///< If it is set, routes are fixed at release.
  bool needs_lateness = false;                  ///< It sends `Lateness`.
  bool needs_loads = false;                     ///< It keeps count of released work.
  bool aims_at_due = false;  ///< It expects orders to end near their due dates, and not early.
  bool weighs_early_cost = false;  ///< An order with no early cost is an exception to that.
};

inline constexpr std::string_view kRoutingUnderGoal = "best-fit";
inline constexpr std::string_view kPricedRouting = "priced";

// These throw `InputError` for a rule or a parameter that they do not know.
RoutingTraits routing_traits(const RuleSpec& spec);
std::unique_ptr<RoutingRule> make_routing_rule(const StageSettings& settings);

/// The name of a release rule and of a routing rule, which go together.
inline constexpr std::string_view kByPlan = "plan";

inline bool follows_plan(const Policy& policy) {
  return policy.routing.name == kByPlan;
}

/// How machines must sequence under the policy's routing rule. It throws `InputError`.
Sequencing sequencing_of(const Policy& policy);

/// Whether machines must send their stages a `Status`.
bool stages_read_status(const Policy& policy);

/// The rule as it will run on this kind of shop: off a flow line, `+all` leaves out `+fdc`. It
/// throws `InputError` for a rule that needs a flow line and has none.
RuleSpec fit_routing(const RuleSpec& spec, bool flow_line);

std::vector<Listing> list_routing_rules();

}  // namespace takt
