#pragma once

#include "shop/plant.h"

namespace takt {

/// How tired one worker is, from 0 to 1 (Aribi, Belkahla Driss and Bril El Haouzi, eqs. 6 and 7).
/// Over a stretch d, work turns F into 1 − (1 − F)e^(−λd), and rest into Fe^(−μd).
class Fatigue {
 public:
  Fatigue(const Worker& worker, TimeUnit unit)
      : worker_(worker), rates_(worker), unit_(length_of(unit)) {}

  /// A part's own rates, where it has them, hold for its work and for the rest that follows.
  void take_up(std::optional<double> fatigue, std::optional<double> recovery);
  void work(Duration length);
  void rest(Duration length);

  double level() const { return level_; }
  /// Of an operation that ends now.
  double rejects() const;

 private:
  Worker worker_;
  Worker rates_;
  Duration unit_;
  double level_ = 0;
};

}  // namespace takt
