#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "agents/protocol/facts.h"
#include "agents/protocol/messages.h"
#include "agents/settings.h"
#include "coordinator/order_book.h"
#include "coordinator/release/release_context.h"
#include "shop/rule_spec.h"

namespace takt {

/// Decides when jobs leave the pool. Every rule must release every job eventually.
///
/// The coordinator owns one rule, and passes every event to its `on_` hooks. A hook only records
/// the event, or asks the context to schedule `review` or `pull`. Only those two release jobs. They
/// run at the end of an instant, so a decision never depends on the order of that instant's
/// messages. All calls come from the coordinator's thread.
class ReleaseRule {
 public:
  ReleaseRule() = default;
  ReleaseRule(const ReleaseRule&) = delete;
  ReleaseRule& operator=(const ReleaseRule&) = delete;
  virtual ~ReleaseRule() = default;

  /// The time per operation from which the `Pool` computes planned release dates. Without one, the
  /// pool is in order of arrival.
  virtual std::optional<Duration> allowance() const { return std::nullopt; }
  /// If there is a period, `review` is called at its multiples. Otherwise it is called after every
  /// change.
  virtual std::optional<Duration> period() const { return std::nullopt; }
  /// For a rule with a period, after a review that has released nothing: the time before which no
  /// review or pull would release a job, unless the pool or the floor changes.
  virtual Time quiet_until(ReleaseContext& /*context*/) const { return {}; }
  /// Whether a job waits for its planned release, even in an empty shop.
  virtual bool waits_for_planned_release() const { return false; }

  /// Releases the jobs that should leave the pool now.
  virtual void review(ReleaseContext& /*context*/) {}
  /// Releases jobs to machines that need work now. It runs after the stages have routed this
  /// instant's jobs.
  virtual void pull(ReleaseContext& /*context*/) {}

  /// When a job in the pool is expected to leave it. A rule that does not know this in advance
  /// returns the job's arrival. For `min_lead_time`, see `ReleaseContext::min_lead_time`.
  virtual Time release_time(const Job& job, Duration /*min_lead_time*/) const {
    return job.arrival;
  }

  /// When the order is planned to be complete, if the rule has planned it.
  virtual std::optional<Time> planned_end(OrderNumber /*number*/) const { return std::nullopt; }

  /// The pool or the floor has changed. This follows the more specific hook, if there is one.
  virtual void on_change(ReleaseContext& context) { context.request_review(); }
  /// See `ReleaseContext::set_timer`.
  virtual void on_timer(ReleaseContext& context) { context.request_review(); }

  /// The order is accepted, or is still open after a restart. Some of its jobs may be on the floor.
  virtual void on_order(const BookedOrder& /*order*/) {}
  /// The job is about to go to its first stage. The rule may fix its route.
  virtual void on_release(Job& /*job*/) {}
  /// The order is cancelled, and its jobs have been taken from the pool. `on_close` follows once
  /// none is on the floor.
  virtual void on_cancel(OrderNumber /*number*/, ReleaseContext& /*context*/) {}
  /// The order is closed. There is no completion if it was cancelled or scrapped.
  virtual void on_close(OrderNumber /*number*/, std::optional<Time> /*completion*/) {}

  virtual void on_status(MachineId /*machine*/,
                         const std::shared_ptr<const MachineStatus>& /*status*/, Time /*now*/) {}
  virtual void on_underway(const Underway& /*underway*/, Time /*now*/) {}
  virtual void on_contact(const Contact& /*contact*/, ReleaseContext& /*context*/) {}
  /// Shop time has jumped by `step`. The coordinator has forgotten the rule's timer.
  virtual void on_clock_step(Duration /*step*/) {}
  /// Receives the result of a background task that the rule started.
  virtual void on_programme(const Programme& /*proposal*/) {}
  /// Receives each finished projection. Returns true if the rule has moved release times so far
  /// that the projection should be repeated.
  virtual bool on_projection(const Projected& /*projection*/, Time /*now*/) { return false; }

  // These two save and restore the learned parameters. `list` appends them, and `recall` ignores a
  // parameter that is not its own.
  virtual void list(std::vector<LearnedParameter>& /*learned_parameters*/) const {}
  virtual void recall(const LearnedParameter& /*parameter*/) {}
};

/// What a release rule needs from the agents.
struct ReleaseTraits {
  /// The rule limits the load of each machine, so routes must be fixed at release.
  bool has_norm = false;
  /// The rule needs to know the work on the floor, so machines must send `Progress`.
  bool counts_work = false;
  /// The rule reacts to the state of machines, so they must send `Status`.
  bool pulls = false;
  /// The rule needs projections.
  bool projects = false;
};

class CustomRelease : public CustomRule {
 public:
  virtual ReleaseTraits traits() const = 0;
  virtual std::unique_ptr<ReleaseRule> make(const CoordinatorSettings& settings) const = 0;
};

inline constexpr std::string_view kDefaultRelease = "immediate";
inline constexpr std::string_view kReleaseJustInTime = "just-in-time";
/// The release rule that replaces `immediate` when the routing rule has the option `hold`.
inline constexpr std::string_view kReleaseUnderHold = "timed";

// Both throw `InputError` for an unknown rule. `make_release_rule` also throws it for a bad
// parameter.
ReleaseTraits release_traits(const RuleSpec& spec);
std::unique_ptr<ReleaseRule> make_release_rule(const CoordinatorSettings& settings);

std::vector<Listing> list_release_rules();

}  // namespace takt
