#pragma once

#include <optional>

#include "shop/time.h"

namespace takt {

/// The system clock, counted from 1970. Unlike link time, it survives a restart of the computer,
/// but it may be set at any moment. This view of it jumps only in `take_step`, so that its user can
/// move its running timers at that moment.
class SystemClock {
 public:
  SystemClock();

  Time now() const;
  Time link_time_at(Time system_time) const { return system_time - offset_; }
  /// If the system clock has been set, it follows, and returns by how much. A gradual correction
  /// is no step, because it corrects link time too.
  std::optional<Duration> take_step();

 private:
  Duration offset_;  ///< The system clock minus link time.
};

}  // namespace takt
