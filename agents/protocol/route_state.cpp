#include "agents/protocol/route_state.h"

#include <algorithm>

namespace takt {
namespace {

using Mark = RouteState::Mark;

bool route_contains(const Route& route, OperationIndex operation) {
  return route.front().first <= operation && operation < route.back().end;
}

/// Answers questions about a route as if the operation `assumed` had been chosen and finished. With
/// `kNoOperation`, it assumes nothing.
class RouteWalk {
 public:
  RouteWalk(const std::vector<Mark>& marks, OperationIndex assumed)
      : marks_(&marks), assumed_(assumed) {}

  /// Visits the operations that could come next, and returns whether there were any.
  template <typename Visit>
  bool ready(const Route& route, const Visit& visit) const {
    for (const Step& step : route) {
      bool found = step.kind == Step::Kind::operation && is_open(step.first);
      if (found) visit(step.first);
      for (const Route& branch : step.branches) {
        if (is_live(step, branch) && ready(branch, visit)) found = true;
      }
      if (found) return true;
    }
    return false;
  }

  Work work(const Route& route, const Part& part) const {
    Work total;
    for (const Step& step : route) {
      if (step.kind == Step::Kind::operation) {
        if (is_open(step.first)) total = total + Work{part.operations[step.first].mean_time, 1};
        continue;
      }
      Work sum;
      std::size_t live = 0;
      for (const Route& branch : step.branches) {
        if (!is_live(step, branch)) continue;
        sum = sum + work(branch, part);
        ++live;
      }
      total = total + step.combine(sum, live);
    }
    return total;
  }

  WorkRange work_range(const Route& route, const Part& part) const {
    WorkRange total;
    for (const Step& step : route) {
      std::optional<WorkRange> own;
      if (step.branches.empty() && is_open(step.first))
        own = part.operations[step.first].work_range();
      for (const Route& branch : step.branches) {
        if (!is_live(step, branch)) continue;
        const WorkRange range = work_range(branch, part);
        if (!own || step.kind == Step::Kind::any_order) {
          own = own.value_or(WorkRange()) + range;
        } else {
          const WorkRange quicker = range.least < own->least ? range : *own;
          own = {quicker.least, std::max(own->most, range.most), quicker.scarcity};
        }
      }
      total = total + own.value_or(WorkRange());
    }
    return total;
  }

  bool reaches(const Route& route, OperationIndex operation) const {
    for (const Step& step : route) {
      for (const Route& branch : step.branches) {
        if (route_contains(branch, operation))
          return is_live(step, branch) && reaches(branch, operation);
      }
    }
    return is_open(operation);
  }

 private:
  bool is_open(OperationIndex operation) const {
    return (*marks_)[operation] == Mark::open && operation != assumed_;
  }

  bool is_live(const Step& step, const Route& branch) const {
    if (step.kind != Step::Kind::one_of) return true;
    if (step.first <= assumed_ && assumed_ < step.end) return route_contains(branch, assumed_);
    return std::any_of(marks_->begin() + branch.front().first, marks_->begin() + branch.back().end,
                       [](Mark mark) { return mark != Mark::dropped; });
  }

  const std::vector<Mark>* marks_;
  OperationIndex assumed_;
};

void drop_other_branches(const Route& route, OperationIndex chosen, std::vector<Mark>& marks) {
  for (const Step& step : route) {
    if (chosen < step.first || step.end <= chosen) continue;
    for (const Route& branch : step.branches) {
      if (route_contains(branch, chosen)) {
        drop_other_branches(branch, chosen, marks);
      } else if (step.kind == Step::Kind::one_of) {
        std::fill(marks.begin() + branch.front().first, marks.begin() + branch.back().end,
                  Mark::dropped);
      }
    }
  }
}

}  // namespace

void RouteState::choose(const Part& part, OperationIndex operation) {
  if (!marks.empty()) drop_other_branches(part.route, operation, marks);
}

void RouteState::finish(OperationIndex operation) {
  ++done;
  if (!marks.empty()) marks[operation] = Mark::done;
}

bool RouteState::fits(const Part& part) const {
  if (part.is_plain()) return marks.empty() && done <= part.operations.size();
  return marks.size() == part.operations.size() && done == std::ranges::count(marks, Mark::done);
}

bool RouteState::is_ready(const Part& part, OperationIndex operation) const {
  if (marks.empty()) return operation == done && done < part.operations.size();
  bool found = false;
  RouteWalk(marks, kNoOperation).ready(part.route, [&](OperationIndex next) {
    found = found || next == operation;
  });
  return found;
}

void RouteState::list_ready(const Part& part, std::vector<OperationIndex>& ready) const {
  if (!marks.empty()) {
    RouteWalk(marks, kNoOperation).ready(part.route, [&](OperationIndex next) {
      ready.push_back(next);
    });
  } else if (done < part.operations.size()) {
    ready.push_back(done);
  }
}

OperationIndex RouteState::first_ready(const Part& part, OperationIndex after) const {
  if (marks.empty()) {
    const OperationIndex next = after == kNoOperation ? done : after + 1;
    return next < part.operations.size() ? next : kNoOperation;
  }
  OperationIndex first = kNoOperation;
  RouteWalk(marks, after).ready(part.route, [&](OperationIndex next) {
    first = std::min(first, next);
  });
  return first;
}

Work RouteState::work_after(const Part& part, OperationIndex operation) const {
  if (!marks.empty()) return RouteWalk(marks, operation).work(part.route, part);
  return {part.later_work[operation], static_cast<double>(part.operations.size() - operation - 1)};
}

WorkRange RouteState::work_range_after(const Part& part, OperationIndex operation) const {
  if (!marks.empty()) return RouteWalk(marks, operation).work_range(part.route, part);
  if (operation != kNoOperation) return part.later_work_range[operation];
  return done < part.operations.size()
             ? part.operations[done].work_range() + part.later_work_range[done]
             : WorkRange();
}

bool RouteState::is_open_after(const Part& part, OperationIndex operation,
                               OperationIndex chosen) const {
  return marks.empty() ? operation > chosen
                       : RouteWalk(marks, chosen).reaches(part.route, operation);
}

}  // namespace takt
