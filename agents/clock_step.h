#pragma once

#include <algorithm>

#include "shop/time.h"

namespace takt {

/// Returns where a past instant lies after the clock was set by `step`, so that the time since then
/// keeps its length. `now` is on the new clock. `kNever` stays as it is.
///
/// `restored` is the value that was read from the journal. An instant that still has it is from
/// before this process started. A clock is usually wrong only from a boot until its correction, so
/// such an instant is right already.
inline Time after_clock_step(Time instant, Duration step, Time now, Time restored = kNever) {
  if (instant == kNever) return kNever;
  return std::clamp(instant == restored ? instant : instant + step, Time(), std::max(now, Time()));
}

}  // namespace takt
