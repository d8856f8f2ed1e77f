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

/// Decides when jobs leave the pool. Every rule must empty the pool in the end.
///
/// The coordinator owns one rule, and passes every event to its `on_` hooks. A hook only takes
/// note, or asks the context for a call of `review` or `pull`. Those two release jobs. They run at
/// the end of an instant, so that a decision never depends on the order of that instant's messages.
class ReleaseRule {
 public:
  ReleaseRule() = default;
  ReleaseRule(const ReleaseRule&) = delete;
  ReleaseRule& operator=(const ReleaseRule&) = delete;
  virtual ~ReleaseRule() = default;

  /// For the `Pool`'s planned release dates.
  virtual std::optional<Duration> allowance() const { return std::nullopt; }
  /// If there is one, `review` is called at its multiples; otherwise after every change.
  virtual std::optional<Duration> period() const { return std::nullopt; }
  /// Whether a job waits for its planned release, even in an empty shop.
  virtual bool waits_for_planned_release() const { return false; }

  virtual void review(ReleaseContext& /*context*/) {}
  /// Releases jobs to machines that need work now. It comes after stages have made their offers.
  virtual void pull(ReleaseContext& /*context*/) {}

  /// When a job in the pool is to leave it, if the rule knows that beforehand; otherwise its
  /// arrival. `min_lead_time` is the time from its release until its order is complete, as far as
  /// stages have said.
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
  /// Its jobs have been taken from the pool. `on_close` follows once none is on the floor.
  virtual void on_cancel(OrderNumber /*number*/, ReleaseContext& /*context*/) {}
  /// There is no completion if the order was cancelled or scrapped.
  virtual void on_close(OrderNumber /*number*/, std::optional<Time> /*completion*/) {}

  virtual void on_status(MachineId /*machine*/,
                         const std::shared_ptr<const MachineStatus>& /*status*/, Time /*now*/) {}
  virtual void on_underway(const Underway& /*underway*/, Time /*now*/) {}
  virtual void on_contact(const Contact& /*contact*/, ReleaseContext& /*context*/) {}
  /// The result of a background task that the rule started.
  virtual void on_programme(const Programme& /*proposal*/) {}
  /// Returns true if it has moved release times so far that the projection should be repeated.
  virtual bool on_projection(const Projected& /*projection*/, Time /*now*/) { return false; }

  virtual void list(std::vector<LearnedParameter>& /*learned_parameters*/) const {}
  virtual void recall(const LearnedParameter& /*parameter*/) {}
};

/// What a rule needs of the other agents.
struct ReleaseTraits {
  bool has_norm = false;     ///< so machines must be fixed at release
  bool counts_work = false;  ///< so machines must send `Progress`
  bool pulls = false;        ///< so machines must send `Status`
  bool projects = false;     ///< so the coordinator must project the shop
};

inline constexpr std::string_view kDefaultRelease = "immediate";
inline constexpr std::string_view kReleaseJustInTime = "just-in-time";
inline constexpr std::string_view kReleaseUnderHold = "timed";

// These throw `InputError` for a rule or a parameter that they do not know.
ReleaseTraits release_traits(const RuleSpec& spec);
std::unique_ptr<ReleaseRule> make_release_rule(const CoordinatorSettings& settings);

std::vector<Listing> list_release_rules();

}  // namespace takt
