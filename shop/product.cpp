#include "shop/product.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {
namespace {

Work mean_work(const Route& route, const std::vector<Operation>& operations) {
  Work total;
  for (const Step& step : route) {
    if (step.kind == Step::Kind::operation) {
      total = total + Work{operations[step.first].mean_time, 1};
      continue;
    }
    Work sum;
    for (const Route& branch : step.branches) sum = sum + mean_work(branch, operations);
    total = total + step.combine(sum, step.branches.size());
  }
  return total;
}

}  // namespace

WorkRange Operation::work_range() const {
  const auto [least, most] = std::ranges::minmax(times, {}, &MachineTime::time);
  return {least.time, most.time, 1 / static_cast<double>(times.size())};
}

void Operation::set_underway(MachineId machine, Duration left) {
  times = {{machine, left}};
  draws.clear();
  is_underway = true;
}

Step Step::of_branches(Kind kind, std::vector<Route> branches) {
  TAKT_CHECK(!branches.empty() && std::ranges::none_of(branches, std::ranges::empty),
             "a step has branches, and none of them is empty");
  const OperationIndex first = branches.front().front().first;
  const OperationIndex end = branches.back().back().end;
  return {kind, first, end, std::move(branches)};
}

Work Step::combine(const Work& sum, std::size_t count) const {
  if (kind != Kind::one_of || count < 2) return sum;
  return {sum.time / static_cast<std::int64_t>(count), sum.operations / static_cast<double>(count)};
}

void Part::derive_route() {
  for (Operation& operation : operations) {
    double sum = 0;
    for (const MachineTime& entry : operation.times) sum += entry.time.real();
    operation.mean_time = Duration::nearest(sum / static_cast<double>(operation.times.size()));
  }
  own = mean_work(route, operations);

  later_work.clear();
  if (std::ranges::any_of(route, [](const Step& step) { return !step.branches.empty(); })) return;
  Duration left = own.time;
  for (const Operation& operation : operations) later_work.push_back(left -= operation.mean_time);
  later_work_range.assign(operations.size(), {});
  for (std::size_t i = operations.size(); i > 1; --i)
    later_work_range[i - 2] = later_work_range[i - 1] + operations[i - 1].work_range();
}

void Part::change_quantity(Quantity from, Quantity to) {
  const auto change = [&](Duration& time) { time = to.time_if(from, time); };
  for (Operation& operation : operations) {
    for (MachineTime& option : operation.times) change(option.time);
  }
  for (Duration* time : {&before.time, &after.time, &order_work}) change(*time);
  derive_route();
}

void Product::derive() {
  TAKT_CHECK(!parts.empty(), "a product has a root part");
  for (Part& part : parts) {
    part.derive_route();
    part.awaited = 0;
    part.before = {};
    if (part.parent == kNoPart) continue;
    const Part& parent = parts[part.parent];
    part.path = parent.path + part.name + "/";
    part.after = parent.own + parent.after;
    part.joins = parent.is_job() ? part.parent : parent.joins;
    if (part.joins == kNoPart) continue;
    part.join_stage = parts[part.joins].operations.front().stage;
    if (part.is_job()) ++parts[part.joins].awaited;
  }
  Duration work;
  for (const Part& part : parts) work += part.own.time;
  for (Part& part : parts) part.order_work = work;
  for (std::size_t i = parts.size() - 1; i > 0; --i) {
    const Work chain = parts[i].before + parts[i].own;
    Work& longest = parts[parts[i].parent].before;
    if (chain.time >= longest.time) longest = chain;
  }
}

bool Product::has_draws() const {
  return std::ranges::any_of(parts, [](const Part& part) {
    return std::ranges::any_of(part.operations,
                               [](const Operation& operation) { return !operation.draws.empty(); });
  });
}

Duration Product::critical_work() const {
  return parts.front().before.time + parts.front().own.time;
}

}  // namespace takt
