#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

#include "shop/random.h"
#include "shop/time.h"

namespace takt {

/// Virtual link time. What is planned for one instant happens in the order in which it was planned.
class Timeline {
 public:
  Time now() const { return now_; }

  void at(Time time, std::function<void()> action) {
    if (time != kNever) scheduled_.emplace(std::max(time, now_), std::move(action));
  }
  void after(Duration wait, std::function<void()> action) { at(now_ + wait, std::move(action)); }

  /// Something must be planned.
  void step() {
    auto next = scheduled_.extract(scheduled_.begin());
    now_ = next.key();
    next.mapped()();
  }

 private:
  Time now_;
  std::multimap<Time, std::function<void()>> scheduled_;
};

/// Evenly over the orders of magnitude between the two.
inline Duration draw_log_uniform(Random& random, Duration shortest, Duration longest) {
  return shortest.scaled(std::pow(longest / shortest, random.fraction()));
}

}  // namespace takt
