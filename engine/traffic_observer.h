#pragma once

#include <optional>

#include "agents/agent.h"

namespace takt {

/// Watches a run on the virtual clock, for a trace. Within a round, the calls for one agent are in
/// the order of its effects, and the order between agents depends on the backend.
class TrafficObserver {
 public:
  TrafficObserver() = default;
  TrafficObserver(const TrafficObserver&) = delete;
  TrafficObserver& operator=(const TrafficObserver&) = delete;
  virtual ~TrafficObserver() = default;

  virtual void on_routing(const RoutingRecord& record) = 0;
  /// One agent has sent another a message. There is no `arrival` if the network will lose it.
  virtual void on_message(const Letter& letter, Time sent, std::optional<Time> arrival) = 0;
  virtual void on_round_end() = 0;
};

}  // namespace takt
