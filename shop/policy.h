#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "shop/rule_spec.h"
#include "shop/time.h"

// How a shop is controlled: its rules, and the network between its agents.
namespace takt {

/// How a stage learns how long a job would stay at each machine. It either asks the machines in a
/// bid round, or calculates from the status that they last published.
enum class Forecasts : std::uint8_t { ask, publish };

/// Whether a broken machine returns its queued jobs to be routed again, or keeps them.
enum class OnBreakdown : std::uint8_t { reroute, wait };

/// What the shop should achieve. The goal chooses the rules that a policy does not name.
enum class Goal : std::uint8_t {
  /// Few late orders, weighted by their late cost, and then short lead times.
  on_time,
  /// On time too, with as little finished stock as possible.
  just_in_time,
};

/// Returns "on-time" or "just-in-time".
std::string_view name_of(Goal goal);

/// The `policy` section of a scenario, as the user wrote it. `resolve_house_rules` fills in the
/// defaults.
struct Policy {
  RuleSpec release;
  RuleSpec routing;
  RuleSpec dispatch;
  Forecasts forecasts = Forecasts::ask;
  OnBreakdown breakdowns = OnBreakdown::reroute;
  /// The forecast timeout: how long a stage waits for bids. The default depends on the network.
  std::optional<Duration> patience;
  /// If it is empty, `resolve_house_rules` chooses one. It stays empty if the named rules do not
  /// fit any goal.
  std::optional<Goal> goal;
  /// The share of orders that the release rule `just-in-time` aims to deliver on time.
  std::optional<double> service;
  /// Whether forecasts and promises come from a projection of the shop. By default they do if there
  /// is a goal, and in every running shop. This setting never changes a schedule.
  std::optional<bool> projection;
};

/// How the simulated network treats messages from one agent to another.
struct LinkQuality {
  Duration delay;
  /// Each message has a further delay, uniform from 0 to this. It never overtakes an earlier one.
  Duration jitter;
  /// The share of messages that never arrive. It is below 1.
  double loss = 0;

  bool operator==(const LinkQuality&) const = default;
};

/// The network between agents. The base class is the quality of every link that `links` does not
/// list. Quality is simulated, so it applies only on the virtual clock.
struct Network : LinkQuality {
  static constexpr Duration kDefaultHeartbeat = kMillisecond * 500;

  /// A link with its own quality. Each end is an agent's address, "stages", "machines", or empty
  /// for any agent.
  struct Link : LinkQuality {
    std::string from;
    std::string to;
  };
  std::vector<Link> links;
  /// The real time between heartbeats. All the timeouts of the links are derived from it.
  Duration heartbeat = kDefaultHeartbeat;

  /// The quality of the last of `links` that matches the two addresses, or else the network's own.
  /// The result points into this object.
  const LinkQuality& between(std::string_view from, std::string_view to) const;
  /// The largest delay, the largest jitter and the largest loss of any link.
  LinkQuality worst() const;
};

}  // namespace takt
