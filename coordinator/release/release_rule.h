#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "agents/protocol/facts.h"
#include "agents/protocol/messages.h"
#include "agents/settings.h"
#include "coordinator/release/release_context.h"
#include "shop/rule_spec.h"

namespace takt {

/// Decides when jobs leave the pool. Each call comes once an instant has settled, and only while
/// the pool holds a job. Every rule empties the pool in the end.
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
  virtual bool waits_for_plan() const { return false; }

  virtual void review(ReleaseContext& /*context*/) {}
  /// Called after every change, for a rule whose traits say that it pulls.
  virtual void pull(ReleaseContext& /*context*/) {}
  /// When a job in the pool is to leave it, if the rule knows that beforehand; otherwise its
  /// arrival. `min_lead_time` is the time from its release until its order is complete, as far as
  /// stages have said.
  virtual Time release_time(const Job& job, Duration /*min_lead_time*/) const {
    return job.arrival;
  }

  // These are for a rule that follows each order. They are called whatever the pool holds.

  /// The order has jobs in the pool.
  virtual void add(OrderNumber /*number*/, const std::shared_ptr<const Order>& /*order*/) {}
  /// Says whether it has moved release times so far that the projection should be repeated.
  virtual bool on_projection(const Projected& /*projection*/, Time /*now*/) { return false; }
  /// With no completion, the order was given up.
  virtual void close(OrderNumber /*number*/, std::optional<Time> /*completion*/) {}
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
ReleaseTraits release_traits(const RuleSpec& choice);
std::unique_ptr<ReleaseRule> make_release_rule(const CoordinatorSettings& settings);

std::vector<Listing> list_release_rules();

}  // namespace takt
