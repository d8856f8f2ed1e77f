#pragma once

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
    /// When the stage received the forecast or the status that it used. It is empty if it had none.
    std::optional<Time> heard;
  };

  StageId stage;
  Time began;  ///< When the stage asked for forecasts. If it did not, this is `time`.
  Time time;
  std::string order;
  /// If so, the stage has chosen only the next operation, whose machine is chosen later.
  bool chooses_operation = false;
  std::vector<Option> options;
  std::size_t chosen = 0;  ///< An index into `options`.
};

}  // namespace takt
