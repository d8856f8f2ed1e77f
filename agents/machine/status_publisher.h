#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// Sends a machine's `Status` to the agents that need it. Where messages can be lost, it also sets
/// alarms to repeat an unchanged status, at growing intervals.
class StatusPublisher {
 public:
  StatusPublisher(std::vector<Address> readers, const HouseRules& rules);

  bool has_readers() const { return !readers_.empty(); }

  /// Sends a new status. The agent calls it after each change, and when `is_due` returns true.
  void publish(const Activity& activity, std::span<const Ticket> queue,
               const std::vector<Receipt>& receipts, Turn& turn);

  /// Takes a `Wake::Reason::refresh` alarm, and returns whether the status must be repeated now. If
  /// so, the next `publish` counts as a repeat.
  bool is_due(const Wake& wake);

 private:
  std::shared_ptr<MachineStatus> unused_status();

  std::vector<Address> readers_;
  std::optional<Duration> first_interval_;  ///< It is empty if no message can be lost.
  Duration max_interval_;
  Duration interval_;
  bool repeating_ = false;
  std::uint64_t number_ = 0;
  /// A status is reused once no reader refers to it, so that publishing allocates nothing.
  std::vector<std::shared_ptr<MachineStatus>> statuses_;
};

}  // namespace takt
