#include "agents/protocol/route_state.h"

#include <algorithm>
#include <span>

#include "agents/protocol/route_index.h"
#include "agents/protocol/route_walk.h"

namespace takt {
namespace {

using Mark = RouteState::Mark;

/// Visits each `one_of` or `any_order` that contains `operation`, with the branch that does, from
/// the outermost inward.
template <typename Visit>
void each_enclosing(const Route& route, OperationIndex operation, const Visit& visit) {
  for (const Step* step = &step_with(route, operation); !step->branches.empty();) {
    const Route& branch = branch_with(*step, operation);
    visit(*step, branch);
    step = &step_with(branch, operation);
  }
}

/// The first operation of `route` that would be open once `after`, which is in it, was chosen and
/// finished.
OperationIndex first_open_after(const Route& route, const std::vector<Mark>& marks,
                                OperationIndex after) {
  const Step& step = step_with(route, after);
  const Route* branch = step.branches.empty() ? nullptr : &branch_with(step, after);
  const bool keeps_others = step.kind == Step::Kind::any_order;
  OperationIndex first =
      first_open(marks, first_of(route), keeps_others ? first_of(*branch) : step.first);
  if (first == kNoOperation && branch != nullptr) first = first_open_after(*branch, marks, after);
  if (first != kNoOperation) return first;
  return first_open(marks, keeps_others ? end_of(*branch) : step.end, end_of(route));
}

/// It counts in blocks of a fixed length, which the compiler turns into vector instructions.
std::ptrdiff_t count_done(std::span<const Mark> marks) {
  constexpr std::size_t kBlock = 128;
  std::ptrdiff_t count = 0;
  for (; marks.size() >= kBlock; marks = marks.subspan(kBlock)) {
    std::uint8_t in_block = 0;
    for (std::size_t i = 0; i < kBlock; ++i)
      in_block += static_cast<std::uint8_t>(marks[i] == Mark::done);
    count += in_block;
  }
  return count + std::ranges::count(marks, Mark::done);
}

}  // namespace

void RouteState::add_index(const std::shared_ptr<const Part>& part) {
  index = std::make_shared<RouteIndex>(part, marks);
}

bool RouteState::is_indexed(const Part& part, OperationIndex operation) const {
  return index && index->is_for(part) && operation != kNoOperation &&
         marks[operation] == Mark::open;
}

void RouteState::choose(const Part& part, OperationIndex operation) {
  if (operation >= marks.size()) return;
  if (marks[operation] == Mark::dropped) index.reset();
  if (index && index->decides(marks, operation))
    index = std::make_shared<RouteIndex>(index->after_choosing(marks, operation));
  each_enclosing(part.route, operation, [&](const Step& step, const Route& branch) {
    if (step.kind != Step::Kind::one_of) return;
    std::fill(marks.begin() + step.first, marks.begin() + first_of(branch), Mark::dropped);
    std::fill(marks.begin() + end_of(branch), marks.begin() + step.end, Mark::dropped);
  });
}

void RouteState::finish(OperationIndex operation) {
  ++done;
  if (marks.empty()) return;
  if (index && (marks[operation] != Mark::open || index->decides(marks, operation))) index.reset();
  if (index) index = std::make_shared<RouteIndex>(index->after_finishing(marks, operation));
  marks[operation] = Mark::done;
}

bool RouteState::fits(const Part& part) const {
  if (part.is_plain()) return marks.empty() && done <= part.operations.size();
  return marks.size() == part.operations.size() && done == count_done(marks);
}

bool RouteState::is_ready(const Part& part, OperationIndex operation) const {
  if (marks.empty()) return operation == done && done < part.operations.size();
  if (operation >= marks.size() || marks[operation] != Mark::open) return false;
  bool waits = false;
  const auto check = [&](const Route& route) {
    waits = waits ||
            first_open(marks, first_of(route), step_with(route, operation).first) != kNoOperation;
  };
  check(part.route);
  each_enclosing(part.route, operation, [&](const Step&, const Route& branch) { check(branch); });
  return !waits;
}

void RouteState::list_ready(const Part& part, std::vector<OperationIndex>& ready) const {
  if (!marks.empty()) {
    each_ready(part.route, marks, [&](OperationIndex next) { ready.push_back(next); });
  } else if (done < part.operations.size()) {
    ready.push_back(done);
  }
}

void RouteState::shortlist_ready(const std::shared_ptr<const Part>& part,
                                 std::vector<OperationIndex>& ready) const {
  if (marks.size() > kMaxReadyWithoutShortlist) {
    // A job from another process has no index, and must get the same list.
    const bool has_index = index && index->is_for(*part);
    if (has_index ? index->shortlist(ready) : RouteIndex(part, marks).shortlist(ready)) return;
  }
  list_ready(*part, ready);
}

OperationIndex RouteState::first_ready(const Part& part, OperationIndex after) const {
  if (marks.empty()) {
    const OperationIndex next = after == kNoOperation ? done : after + 1;
    return next < part.operations.size() ? next : kNoOperation;
  }
  // All that is written before the first open operation is over, so that one is ready.
  return after == kNoOperation ? first_open(marks, 0, static_cast<OperationIndex>(marks.size()))
                               : first_open_after(part.route, marks, after);
}

Work RouteState::work_after(const Part& part, OperationIndex operation) const {
  if (marks.empty())
    return {part.later_work[operation],
            static_cast<double>(part.operations.size() - operation - 1)};
  if (is_indexed(part, operation)) {
    if (const std::optional<Work> work = index->work_after(marks, operation)) return *work;
  }
  return RouteWalk(part, marks, operation).work(part.route);
}

WorkBounds RouteState::work_range_after(const Part& part, OperationIndex operation) const {
  if (is_indexed(part, operation)) return index->work_bounds_after(marks, operation);
  const WorkRange range = sum_range_after(part, operation);
  return {range.least, range.most};
}

double RouteState::scarcity_after(const Part& part, OperationIndex operation) const {
  return sum_range_after(part, operation).scarcity;
}

WorkRange RouteState::sum_range_after(const Part& part, OperationIndex operation) const {
  if (!marks.empty()) return RouteWalk(part, marks, operation).work_range(part.route);
  if (operation != kNoOperation) return part.later_work_range[operation];
  return done < part.operations.size()
             ? part.operations[done].work_range() + part.later_work_range[done]
             : WorkRange();
}

bool RouteState::is_open_after(const Part& part, OperationIndex operation,
                               OperationIndex chosen) const {
  if (marks.empty()) return operation > chosen;
  bool is_open = marks[operation] == Mark::open && operation != chosen;
  each_enclosing(part.route, operation, [&](const Step& step, const Route& branch) {
    if (step.kind == Step::Kind::one_of && step.first <= chosen && chosen < step.end)
      is_open = is_open && first_of(branch) <= chosen && chosen < end_of(branch);
  });
  return is_open;
}

}  // namespace takt
