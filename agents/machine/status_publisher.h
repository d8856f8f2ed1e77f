#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// Sends a machine's status to those who need it, on each change. Where one may be lost it is sent
/// again, ever less often.
class StatusPublisher {
 public:
  StatusPublisher(std::vector<Address> readers, const HouseRules& rules);

  bool has_readers() const { return !readers_.empty(); }

  void publish(const Activity& activity, std::span<const Ticket> queue,
               const std::vector<Receipt>& receipts, Turn& turn);

  /// Whether `wake` calls for the next `publish` to be made now, as a repeat.
  bool is_due(const Wake& wake);

 private:
  std::shared_ptr<MachineStatus> unused_status();

  std::vector<Address> readers_;
  std::optional<Duration> first_interval_;
  Duration max_interval_;
  Duration interval_;
  bool repeating_ = false;
  std::uint64_t number_ = 0;
  /// Statuses are reused once no reader holds them, so that publishing allocates nothing.
  std::vector<std::shared_ptr<MachineStatus>> statuses_;
};

}  // namespace takt
