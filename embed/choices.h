#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "agents/routing/routing_rule.h"
#include "shop/scenario.h"

// What a supplied rule is shown. Each of these values owns or shares all that it refers to, so it
// stays valid after the call, and after the run.

namespace takt::embed {

/// What never changes about a job.
struct KnownJob {
  std::shared_ptr<const Scenario> scenario;
  std::shared_ptr<const Order> order;
  PartIndex index = 0;

  const Part& part() const { return order->product->parts[index]; }
};
using KnownJobPtr = std::shared_ptr<const KnownJob>;

struct RoutingOption {
  KnownJobPtr job;
  Option option;  ///< Its pointer to the forecast is null.
  /// It is empty if the rule asks for no forecasts.
  std::optional<Forecast> forecast;
};

struct RoutingChoice {
  KnownJobPtr job;
  StageId stage;
  Time now;
  /// Whether this picks the next operation of a branching route. Its machine is chosen later.
  bool chooses_operation = false;
  std::vector<RoutingOption> options;
  /// What the later stages have sent to this one since its last choice.
  std::vector<Feedback> feedback;
};

struct QueuedJob {
  KnownJobPtr job;
  Ticket ticket;
  bool has_next_queue = false;  ///< Whether `Ticket::next_queue` is kept up to date.
};

struct DispatchChoice {
  Address owner;  ///< The stage or machine that asks.
  Time now;
  /// Whether a forecast only wants to know which of two jobs would go first.
  bool is_hypothetical = false;
  std::vector<QueuedJob> queue;  ///< It is never empty.
};

struct PooledJob {
  KnownJobPtr job;
};

struct ReleaseChoice {
  Time now;
  /// In order of arrival, and never empty. Choices share it until the pool changes.
  std::shared_ptr<const std::vector<PooledJob>> pool;
  std::size_t on_floor = 0;  ///< See `FloorView::jobs`.
  bool has_more_orders = false;
};

struct ReleaseAnswer {
  std::vector<std::size_t> jobs;  ///< Distinct positions in the pool, in the order of release.
  std::optional<Time> wake;       ///< When to be asked again, even if nothing changes.
};

}  // namespace takt::embed
