#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "shop/plant.h"
#include "shop/random.h"

namespace takt {

struct Breakdown {
  Interval down;
  /// What the repair is thought to take when it starts: the mean, or a scripted one's true length.
  Duration expected;
};

/// A machine's breakdowns, scripted and random, in order of time. Those that overlap or touch are
/// one, and none is empty. They follow from the seed and the machine's name alone.
class Breakdowns {
 public:
  Breakdowns(const Machine& machine, std::string_view name, std::uint64_t seed);

  /// The next one. When there are no more, it starts at `kNever`.
  Breakdown next();

 private:
  Breakdown take_earliest();
  Time earliest_start() const;
  void draw_failure(Time repaired);

  std::optional<Failures> failures_;
  Random random_;
  Breakdown failure_{{kNever, kNever}, {}};
  std::vector<Interval> scripted_;  // the earliest is last
};

}  // namespace takt
