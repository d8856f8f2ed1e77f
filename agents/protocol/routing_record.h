#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/ids.h"
#include "shop/time.h"

namespace takt {

/// One choice that a stage has made for a job, and what it knew. It is only for traces. Its
/// instants are in shop time.
struct RoutingRecord {
  struct Option {
    std::string operation;  ///< As `Part::full_name` gives it.
    MachineId machine;
    Duration time;  ///< The operation's planned time on this machine.
    /// The expected time until the operation would be done. It is empty if the choice used none.
    std::optional<Duration> stay;
    /// Which of the machine's messages the stage used, if any: the `Forecast::option` if it asked,
    /// and otherwise the `MachineStatus::number`.
    std::optional<std::uint64_t> heard;
  };

  StageId stage;
  Time began;  ///< When the stage asked for forecasts. If it did not, this is `time`.
  Time time;
  std::string order;
  /// The key of the job, as in each `Ask`. It is empty if the stage did not ask for forecasts.
  std::optional<std::uint64_t> asked_about;
  /// If so, the stage has chosen only the next operation, whose machine is chosen later.
  bool chooses_operation = false;
  std::vector<Option> options;
  std::size_t chosen = 0;  ///< An index into `options`.
};

}  // namespace takt
