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

// The interface of routing rules. To add a rule, write a function that makes it, and add a row to
// the table in routing_rule.cpp.

namespace takt {

/// One choice for a job: an operation that could come next, and a machine that could do it.
struct Option {
  OperationIndex operation = 0;
  MachineId machine;
  Duration time;      ///< The operation's planned time on this machine.
  Duration stay;      ///< The time from now until the operation would be done.
  Duration overhead;  ///< The part of the stay that is the job's setup, a repair or time off shift.
  Duration backlog;   ///< All the machine's running and queued work.
  RemainingWork remaining_work;
  const Forecast* forecast = nullptr;  ///< The machine's bid. A `Router` always sets it.
};

/// The running and queued work of one machine.
struct Load {
  MachineId machine;
  Duration backlog;
};

/// All that a rule sees for one decision. Its pointers and spans are valid only during the call.
struct RoutingInput {
  const Job* job = nullptr;
  /// There is at least one. They are in the order of the route's operations, and then of each
  /// operation's machines. A tie goes to the first.
  std::span<const Option> options;
  /// The loads of the machines on the rest of the route, for `Basis::route_loads`. It is empty
  /// unless the rule is choosing between operations.
  std::span<const Load> loads;
  Time now;
};

/// The option that a rule has chosen, and what the stage is to report about it. An empty field
/// sends no message.
struct Decision {
  /// An index into `RoutingInput::options`.
  std::size_t option = 0;
  /// The forecast time until the order is complete, for an `Outlook`.
  std::optional<Duration> remaining;
  /// `Feedback::delay` from this stage on. The stage adds the transport time.
  std::optional<Duration> feedback;
  /// The change to report in a `DemandChange`.
  std::optional<Duration> demand_change;
  /// `Feedback::max_delay` from this stage on. It is sent together with `feedback`.
  Duration max_delay;
};

/// Chooses machines and operations for the jobs of one stage, and keeps what it has learned. Each
/// stage owns its own instance.
class RoutingRule {
 public:
  RoutingRule() = default;
  RoutingRule(const RoutingRule&) = delete;
  RoutingRule& operator=(const RoutingRule&) = delete;
  virtual ~RoutingRule() = default;

  /// The job's urgency for `operation`. If the rule has `RoutingTraits::sets_urgency`, this is
  /// called before the machines are asked.
  virtual Urgency urgency(const Job& /*job*/, OperationIndex /*operation*/,
                          const RemainingWork& /*remaining_work*/) const {
    return {};
  }
  /// Returns the index of the best option, and learns nothing. The stage calls it to choose the
  /// next operation in a `one_of` or an `any_order`.
  virtual std::size_t choose(const RoutingInput& input) const = 0;
  /// Chooses the machine for the job's operation at this stage, and learns from doing so.
  virtual Decision route(const RoutingInput& input) { return {choose(input)}; }

  virtual void on_feedback(const Feedback& /*feedback*/) {}
  virtual void on_demand_change(const DemandChange& /*demand*/) {}
  virtual void on_lateness(const Lateness& /*lateness*/) {}

  /// What the stage stores, and passes to `recall` after a restart.
  virtual std::vector<LearnedParameter> learned_parameters() const { return {}; }
  /// It must ignore a parameter that it does not know, which another rule may have stored.
  virtual void recall(const LearnedParameter& /*parameter*/) {}
};

/// The information on which a rule decides, which the agents must therefore provide.
enum class Basis : std::uint8_t {
  release,      ///< The coordinator fixes the whole route when it releases a job.
  times,        ///< Only the job's own operation times.
  forecasts,    ///< The forecasts of the eligible machines.
  route_loads,  ///< The forecasts, and the load of every machine on the rest of the route.
  idleness,     ///< Which machines are idle. The stage keeps the queue, in a `StageBuffer`.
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
  bool shortlists_operations = false;  ///< It needs only `RouteState::shortlist_ready`.
  bool sets_urgency = false;  ///< `RoutingRule::urgency` is called before machines are asked.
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

  bool is_random = false;  ///< Its choice between machines or routes depends on the seed.
};

class CustomRouting : public CustomRule {
 public:
  virtual RoutingTraits traits() const = 0;
  virtual std::unique_ptr<RoutingRule> make(const StageSettings& settings) const = 0;
};

/// The default rule under a goal.
inline constexpr std::string_view kRoutingUnderGoal = "best-fit";
inline constexpr std::string_view kPricedRouting = "priced";

// The rule may be a name or a formula. These throw `InputError` for an unknown rule, a bad
// parameter or a bad formula.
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

/// Adapts a rule to the kind of shop: if that is not a flow line, `brs+all` leaves out `+fdc`. It
/// throws `InputError` if `+fdc` is named for such a shop.
RuleSpec fit_routing(const RuleSpec& spec, bool flow_line);

/// The name and summary of each rule, for help texts.
std::vector<Listing> list_routing_rules();

}  // namespace takt
