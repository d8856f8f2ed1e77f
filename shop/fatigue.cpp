#include "shop/fatigue.h"

#include <cmath>

namespace takt {

void Fatigue::use_rates(std::optional<double> fatigue, std::optional<double> recovery) {
  rates_.fatigue = fatigue.value_or(worker_.fatigue);
  rates_.recovery = recovery.value_or(worker_.recovery);
}

void Fatigue::work(Duration length) {
  level_ = 1 - (1 - level_) * std::exp(-rates_.fatigue * (length / unit_));
}

void Fatigue::rest(Duration length) {
  level_ *= std::exp(-rates_.recovery * (length / unit_));
}

double Fatigue::rejects() const {
  return level_ > 0 ? worker_.calibration * std::pow(level_, worker_.difficulty) : 0;
}

}  // namespace takt
