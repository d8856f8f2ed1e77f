#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "shop/plant.h"
#include "shop/random.h"

// Draws the times at which a machine breaks down.
namespace takt {

struct Breakdown {
  Interval down;
  /// The repair time that is announced when the breakdown starts. It is the mean for a random
  /// breakdown, and the true length for a scripted one.
  Duration expected;
};

/// Produces one machine's breakdowns, scripted and random, in order of time. Breakdowns that
/// overlap or touch are merged, and none is empty.
///
/// The random draws depend only on the seed and the machine's name, so the simulator and the
/// checker see the same breakdowns. It copies what it needs from its arguments. One thread at a
/// time may use it.
class Breakdowns {
 public:
  Breakdowns(const Machine& machine, std::string_view name, std::uint64_t seed);

  /// Returns the next breakdown. When there are no more, the result starts at `kNever`.
  Breakdown next();

 private:
  Breakdown take_earliest();
  Time earliest_start() const;
  void draw_failure(Time repaired);

  std::optional<Failures> failures_;
  Random random_;
  /// The next random breakdown.
  Breakdown failure_{{kNever, kNever}, {}};
  /// Those not yet returned, with the earliest last.
  std::vector<Interval> scripted_;
};

}  // namespace takt
