#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "shop/rule_spec.h"
#include "shop/time.h"

namespace takt {

/// How a stage learns what a job would wait: by a round trip, or from what machines last pushed.
enum class Forecasts : std::uint8_t { ask, publish };

/// What a broken machine does with its queue.
enum class OnBreakdown : std::uint8_t { reroute, wait };

/// What a shop is run for. It chooses the rules that a policy does not name.
enum class Goal : std::uint8_t {
  on_time,       ///< few late orders, weighted by their late cost; then short lead times
  just_in_time,  ///< on time too, with as little finished stock as that allows
};

/// "on-time" or "just-in-time".
std::string_view name_of(Goal goal);

struct Policy {
  RuleSpec release;
  RuleSpec routing;
  RuleSpec dispatch;
  Forecasts forecasts = Forecasts::ask;
  OnBreakdown breakdowns = OnBreakdown::reroute;
  /// How long a stage waits for forecasts. The default follows from the network.
  std::optional<Duration> patience;
  /// As written. `resolve_house_rules` fills it in, unless the named rules leave no room for one.
  std::optional<Goal> goal;
  /// The share of orders that release just in time is to deliver on time. Other rules ignore it.
  std::optional<double> service;
  /// Whether forecasts and promises come from a projection of the shop. By default they do under a
  /// goal, and in every running shop. It never changes a schedule.
  std::optional<bool> projection;
};

/// What becomes of messages from one agent to another.
struct LinkQuality {
  Duration delay;
  Duration jitter;  ///< each takes a further time, uniform from 0 to this, but overtakes none
  double loss = 0;  ///< the share that never arrive; below 1

  bool operator==(const LinkQuality&) const = default;
};

/// The network between agents. Its quality is simulated, on the virtual clock.
struct Network : LinkQuality {
  static constexpr Duration kDefaultHeartbeat = kMillisecond * 500;

  /// Links that differ from the rest. An end is an agent's address, "stages", "machines", or empty
  /// for any agent.
  struct Link : LinkQuality {
    std::string from;
    std::string to;
  };
  std::vector<Link> links;
  /// On the wall clock, in real time. Every time-out of the links follows from it.
  Duration heartbeat = kDefaultHeartbeat;

  /// By the last of `links` that matches the two addresses.
  const LinkQuality& between(std::string_view from, std::string_view to) const;
  /// The most delay, jitter and loss that any link has.
  LinkQuality worst() const;
};

}  // namespace takt
