#pragma once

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

struct OffsetZone {
  std::string name;
  bool has_all_offsets = false;
};

/// Returns a zone of the tz database whose clock shows these offsets. It prefers one that never
/// changes, and then a well-known one. If no zone has them all, it leaves out the times in UTC, and
/// then all but the most frequent offset. The last resort is UTC. `samples` must not be empty.
OffsetZone zone_of_offsets(std::vector<OffsetSample> samples);

}  // namespace takt
