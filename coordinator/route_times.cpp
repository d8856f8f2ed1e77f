#include "coordinator/route_times.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace takt {
namespace {

/// Returns the path through the route that always takes the first operation that is ready.
std::vector<const Operation*> written_path(const Part& part) {
  std::vector<const Operation*> path;
  path.reserve(part.operations.size());
  RouteState state(part);
  for (OperationIndex next = 0; (next = state.first_ready(part)) != kNoOperation;
       state.pass(part, next))
    path.push_back(&part.operations[next]);
  return path;
}

template <typename Item>
void set_at(std::vector<const Item*>& items, std::size_t index, const Item& item) {
  items.resize(std::max(items.size(), index + 1));
  items[index] = &item;
}

/// Null if there is no such item.
template <typename Item>
const Item* item_at(const std::vector<const Item*>& items, std::size_t index) {
  return index < items.size() ? items[index] : nullptr;
}

}  // namespace

RouteTimes::RouteTimes(std::shared_ptr<const FloorSettings> floor)
    : floor_settings_(std::move(floor)), is_continuous_(floor_settings_->transport.rules.empty()) {
  for (const MachineSettings& machine : floor_settings_->machines) {
    set_at(profiles_, machine.profile.id.index(), machine.profile);
    is_continuous_ = is_continuous_ && machine.profile.shifts.always_open();
  }
  for (const StageSettings& stage : floor_settings_->stages)
    set_at(shifts_, stage.id.index(), stage.shifts());
}

const MachineProfile& RouteTimes::profile_of(MachineId machine) const {
  const MachineProfile* profile = item_at(profiles_, machine.index());
  return profile != nullptr ? *profile : unknown_;
}

const Calendar& RouteTimes::shifts_of(StageId stage) const {
  const Calendar* shifts = item_at(shifts_, stage.index());
  return shifts != nullptr ? *shifts : unknown_.shifts;
}

bool RouteTimes::knows(const Order& order) const {
  const auto has_machine = [&](const MachineTime& option) {
    return item_at(profiles_, option.machine.index()) != nullptr;
  };
  const auto has_all = [&](const Operation& operation) {
    return item_at(shifts_, operation.stage.index()) != nullptr &&
           std::ranges::all_of(operation.times, has_machine);
  };
  return std::ranges::all_of(order.product->parts, [&](const Part& part) {
    return std::ranges::all_of(part.operations, has_all);
  });
}

const Calendar& RouteTimes::shifts_of(const Order& order) const {
  const Part& last = *std::ranges::find_if(order.product->parts, &Part::is_job);
  return shifts_of(last.operations.back().stage);
}

Duration RouteTimes::length_on(const MachineTime& option, const Operation& operation) const {
  return option.time +
         profile_of(option.machine).setups.between({}, {0, operation.family, operation.stage});
}

Time RouteTimes::pass_backward(const Part& part, const std::vector<Time>& starts, Time due,
                               const Visitor& visit) const {
  Time limit = part.joins == kNoPart ? due : starts[part.joins];
  StageId next = part.join_stage;
  const std::vector<const Operation*> path = written_path(part);
  for (const Operation* operation : std::views::reverse(path)) {
    if (next) limit = limit - floor_settings_->transport.between(operation->stage, next);
    // The limit keeps the sums in range. An order that is this late needs no exact figure.
    limit = std::max(limit, Time(-kLongestTime));
    Time start(-kLongestTime);
    for (const MachineTime& option : operation->times) {
      const Calendar& shifts = profile_of(option.machine).shifts;
      start = std::max(start, shifts.latest_start(length_on(option, *operation), limit));
    }
    if (visit) visit(*operation, start, limit);
    limit = start;
    next = operation->stage;
  }
  return limit;
}

std::vector<Time> RouteTimes::latest_ends(const Order& order, PartIndex part,
                                          const std::vector<Time>& starts) const {
  std::vector<Time> ends;
  ends.reserve(order.product->parts[part].operations.size());
  pass_backward(order.product->parts[part], starts, order.due,
                [&](const Operation&, Time /*start*/, Time end) { ends.push_back(end); });
  return ends;
}

std::vector<Time> RouteTimes::latest_starts(const Order& order, Time end,
                                            const Visitor& visit) const {
  std::vector<Time> starts;
  starts.reserve(order.product->parts.size());
  for (const Part& part : order.product->parts)
    starts.push_back(part.is_job() ? pass_backward(part, starts, end, visit) : end);
  return starts;
}

Time RouteTimes::latest_start(const Order& order, Time end, const Visitor& visit) const {
  return std::min(end, std::ranges::min(latest_starts(order, end, visit)));
}

Time RouteTimes::earliest_end(const Order& order, Time start, const QueueTime& queue_time) const {
  const std::vector<Part>& parts = order.product->parts;
  // For each part, the time at which all the parts that it needs have arrived.
  std::vector<Time> ready(parts.size(), start);
  Time order_end = start;
  for (std::size_t index = parts.size(); index-- > 0;) {
    const Part& part = parts[index];
    if (!part.is_job()) continue;
    Time at = ready[index];
    StageId last;
    for (const Operation* operation : written_path(part)) {
      if (last) at += floor_settings_->transport.between(last, operation->stage);
      last = operation->stage;
      // A stage works on its queue from `start`, even before the job gets there.
      if (queue_time) at = std::max(at, shifts_of(last).finish(start, queue_time(last)));
      Time end(kLongestTime);
      for (const MachineTime& option : operation->times)
        end = std::min(end, profile_of(option.machine)
                                .shifts.finish(std::min(at, end), length_on(option, *operation)));
      at = end;
    }
    if (part.joins == kNoPart) {
      order_end = std::max(order_end, at);
    } else {
      at += floor_settings_->transport.between(last, part.join_stage);
      ready[part.joins] = std::max(ready[part.joins], at);
    }
  }
  return order_end;
}

}  // namespace takt
