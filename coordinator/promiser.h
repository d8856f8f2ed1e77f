#pragma once

#include <deque>
#include <unordered_map>
#include <vector>

#include "agents/routing/windows.h"
#include "agents/settings.h"

namespace takt {

/// Promises each new order a date and an interval. It guesses from the windows that stages feed
/// back, and corrects the guess by how recent ones erred, so it assumes no shape for the errors.
class Promiser {
 public:
  explicit Promiser(const Policy& policy);

  void hear(const Feedback& feedback) { windows_.hear(feedback); }
  /// From its release until its order is complete, for a part that needs no others.
  routing::Window window_of(const Part& part) const;

  Promise promise(OrderNumber number, const Order& order, Time now);
  /// With no completion, the order was given up.
  void close(OrderNumber number, std::optional<Time> completion);

  void list(std::vector<Lesson>& lessons) const;
  void recall(const Lesson& lesson);

 private:
  struct Guess {
    Time date;
    double scale = 1;  ///< by which its error is measured
    Promise promise;
  };

  void add_error(double error);
  double quantile(double share) const;

  bool is_priced_;
  bool aims_at_due_;
  bool holds_;
  routing::Windows windows_;
  std::unordered_map<OrderNumber, Guess> open_;
  std::deque<double> recent_;
  std::vector<double> sorted_;
  double surplus_ = 0;  ///< of promises kept, over those that should have been
};

}  // namespace takt
