#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shop/time.h"

// Finds a time zone from the offsets that a log writes after its times.
namespace takt {

/// How far a clock was ahead of UTC at an instant.
struct OffsetSample {
  Duration utc;
  Duration offset;
};

/// Returns a zone of the tz database whose clock shows all these offsets, or nothing if there is
/// none. It prefers a zone that never changes, and then one that many people live in. `samples`
/// must not be empty.
std::optional<std::string> zone_with_offsets(std::vector<OffsetSample> samples);

}  // namespace takt
