#include "shop/breakdowns.h"

#include <algorithm>
#include <functional>

namespace takt {

Breakdowns::Breakdowns(const Machine& machine, std::string_view name, std::uint64_t seed)
    : random_(Random(seed).of("failures").of(name)), scripted_(machine.breakdowns) {
  std::erase_if(scripted_, [](const Interval& down) { return down.length() == Duration(); });
  std::ranges::stable_sort(scripted_, std::greater(), &Interval::from);
  if (machine.failures && machine.failures->repair.mean() > 0) failures_ = machine.failures;
  draw_failure(Time());
}

void Breakdowns::draw_failure(Time repaired) {
  if (!failures_ || repaired > Time(kLongestTime)) {
    failure_ = {{kNever, kNever}, {}};
    return;
  }
  const Time from = repaired + std::max(Duration(1), failures_->uptime.draw_time(random_));
  const Time to = from + std::max(Duration(1), failures_->repair.draw_time(random_));
  failure_ = {{from, to}, failures_->repair.mean_time()};
}

Time Breakdowns::earliest_start() const {
  return scripted_.empty() ? failure_.down.from
                           : std::min(failure_.down.from, scripted_.back().from);
}

Breakdown Breakdowns::take_earliest() {
  if (!scripted_.empty() && scripted_.back().from <= failure_.down.from) {
    const Interval down = scripted_.back();
    scripted_.pop_back();
    return {down, down.length()};
  }
  const Breakdown taken = failure_;
  draw_failure(taken.down.to);
  return taken;
}

Breakdown Breakdowns::next() {
  Breakdown merged = take_earliest();
  while (merged.down.from != kNever && earliest_start() <= merged.down.to) {
    merged.down.to = std::max(merged.down.to, take_earliest().down.to);
  }
  return merged;
}

}  // namespace takt
