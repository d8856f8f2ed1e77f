#pragma once

#include "shop/plant.h"

// The model of a worker's fatigue, and of the rejects that it causes.
namespace takt {

/// Tracks how tired one worker is, from 0 to 1 (Aribi, Belkahla Driss and Bril El Haouzi, equations
/// 6 and 7). Over a time d, work changes the level F to 1 − (1 − F)e^(−λd), and rest changes it to
/// Fe^(−μd). Here λ is the rate `Worker::fatigue`, and μ is `Worker::recovery`.
class Fatigue {
 public:
  Fatigue(const Worker& worker, TimeUnit unit)
      : worker_(worker), rates_(worker), unit_(length_of(unit)) {}

  /// Sets a part's rates, which apply until the next call: to its work, and to the rest after it.
  /// For an empty argument, the worker's own rate applies.
  void use_rates(std::optional<double> fatigue, std::optional<double> recovery);
  void work(Duration length);
  void rest(Duration length);

  double level() const { return level_; }
  /// The expected number of rejects of an operation that ends now.
  double rejects() const;

 private:
  Worker worker_;
  Worker rates_;
  Duration unit_;
  double level_ = 0;
};

}  // namespace takt
