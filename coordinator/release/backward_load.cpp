#include "coordinator/release/backward_load.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace takt::release {

BackwardLoad::BackwardLoad(const FloorSettings& floor) {
  for (const StageSettings& stage : floor.stages) {
    stages_.resize(std::max<std::size_t>(stages_.size(), stage.id.index() + 1));
    stages_[stage.id.index()].settings = &stage;
  }
}

void BackwardLoad::add(std::size_t order, const Operation& operation, Time start, Time end) {
  Stage& stage = stages_.at(operation.stage.index());
  const double share = 1 / static_cast<double>(stage.settings->machines.size());
  stage.bookings.push_back({end, order, start, operation.mean_time.scaled(share)});
}

std::vector<Duration> BackwardLoad::take_advances(std::size_t orders) {
  std::vector<Duration> advances(orders);
  for (Stage& stage : stages_) {
    std::ranges::stable_sort(stage.bookings, std::greater(), [](const Booking& booking) {
      return std::pair(booking.end, booking.order);
    });
    Time booked_from = kNever;
    for (const Booking& booking : stage.bookings) {
      const Calendar& shifts = stage.settings->shifts();
      booked_from = shifts.latest_start(booking.work, std::min(booked_from, booking.end));
      booked_from = std::max(booked_from, Time(-kLongestTime));
      if (booked_from >= booking.start) continue;
      Duration& advance = advances.at(booking.order);
      advance = std::max(advance, shifts.open_time({booked_from, booking.start}));
    }
    stage.bookings.clear();
  }
  return advances;
}

}  // namespace takt::release
