#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

#include "shop/check.h"
#include "shop/random.h"
#include "shop/time.h"

namespace takt {

/// The event queue of a `SimCluster`, in virtual link time. Actions for the same instant run in the
/// order in which they were scheduled. It is for one thread.
class Timeline {
 public:
  Time now() const { return now_; }

  /// Schedules an action. A time in the past means now, and `kNever` drops the action.
  void at(Time time, std::function<void()> action) {
    if (time != kNever) scheduled_.emplace(std::max(time, now_), std::move(action));
  }
  void after(Duration wait, std::function<void()> action) { at(now_ + wait, std::move(action)); }

  /// Advances to the next action, and runs it. There must be one.
  void step() {
    TAKT_CHECK(!scheduled_.empty(), "a timeline steps only while an action is scheduled");
    auto next = scheduled_.extract(scheduled_.begin());
    now_ = next.key();
    next.mapped()();
  }

 private:
  Time now_;
  std::multimap<Time, std::function<void()>> scheduled_;
};

/// Draws a duration between the two limits, with every order of magnitude equally likely.
inline Duration draw_log_uniform(Random& random, Duration shortest, Duration longest) {
  return shortest.scaled(std::pow(longest / shortest, random.fraction()));
}

}  // namespace takt
