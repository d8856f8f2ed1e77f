#include "agents/protocol/route_walk.h"

#include <optional>

namespace takt {

Work RouteWalk::work(const Route& route) const {
  Work total;
  for (const Step& step : route) total = total + work(step);
  return total;
}

Work RouteWalk::work(const Step& step) const {
  if (step.branches.empty())
    return is_open(step.first) ? Work{part_->operations[step.first].mean_time, 1} : Work();
  Work sum;
  std::size_t live = 0;
  for (const Route& branch : step.branches) {
    if (!is_live(step, branch)) continue;
    sum = sum + work(branch);
    ++live;
  }
  return step.combine(sum, live);
}

WorkRange RouteWalk::work_range(const Route& route) const {
  WorkRange total;
  for (const Step& step : route) total = total + work_range(step);
  return total;
}

WorkRange RouteWalk::work_range(const Step& step) const {
  if (step.branches.empty())
    return is_open(step.first) ? part_->operations[step.first].work_range() : WorkRange();
  std::optional<WorkRange> own;
  for (const Route& branch : step.branches) {
    if (!is_live(step, branch)) continue;
    const WorkRange range = work_range(branch);
    if (!own || step.kind == Step::Kind::any_order) {
      own = own.value_or(WorkRange()) + range;
    } else {
      const WorkRange quicker = range.least < own->least ? range : *own;
      own = {quicker.least, std::max(own->most, range.most), quicker.scarcity};
    }
  }
  return own.value_or(WorkRange());
}

bool RouteWalk::is_live(const Step& step, const Route& branch) const {
  if (step.kind != Step::Kind::one_of) return true;
  if (step.first <= assumed_ && assumed_ < step.end)
    return first_of(branch) <= assumed_ && assumed_ < end_of(branch);
  return std::any_of(marks_->begin() + first_of(branch), marks_->begin() + end_of(branch),
                     [](RouteState::Mark mark) { return mark != RouteState::Mark::dropped; });
}

}  // namespace takt
