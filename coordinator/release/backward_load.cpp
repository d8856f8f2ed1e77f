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
  stage.demands.push_back({end, order, start, operation.mean_time.scaled(share)});
}

std::vector<Duration> BackwardLoad::take_advances(std::size_t orders) {
  std::vector<Duration> advances(orders);
  for (Stage& stage : stages_) {
    std::ranges::stable_sort(stage.demands, std::greater(), [](const Demand& demand) {
      return std::pair(demand.end, demand.order);
    });
    Time loaded_from = kNever;
    for (const Demand& demand : stage.demands) {
      const Calendar& shifts = stage.settings->shifts();
      loaded_from = shifts.latest_start(demand.work, std::min(loaded_from, demand.end));
      loaded_from = std::max(loaded_from, Time(-kLongestTime));
      if (loaded_from >= demand.start) continue;
      Duration& advance = advances.at(demand.order);
      advance = std::max(advance, shifts.open_time({loaded_from, demand.start}));
    }
    stage.demands.clear();
  }
  return advances;
}

}  // namespace takt::release
