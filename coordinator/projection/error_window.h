#pragma once

#include <deque>
#include <string>
#include <vector>

#include "agents/protocol/facts.h"

namespace takt {

/// A sliding window over the most recent errors of a forecast, which gives their quantiles. It
/// assumes no particular distribution, and follows a distribution that changes over time.
class ErrorWindow {
 public:
  /// `name` is the name under which the errors are stored as learned parameters. `capacity` must be
  /// at least 1.
  ErrorWindow(std::string name, std::size_t capacity)
      : name_(std::move(name)), capacity_(capacity) {}

  std::size_t size() const { return recent_.size(); }
  void add(double error);
  /// Returns the error that `share` of the errors are below. The window must not be empty. For a
  /// share below 0 or above 1, it extrapolates beyond the errors in the window.
  double quantile(double share) const;
  /// Returns a weighted mean of the quantile and `prior`. The two count equally once `weight`
  /// errors have been added. For an empty window, it returns `prior`.
  double quantile(double share, double prior, double weight) const;

  // These two save and restore the learned parameters. `list` appends them, and `recall` ignores a
  // parameter that is not its own.
  void list(std::vector<LearnedParameter>& learned_parameters) const;
  void recall(const LearnedParameter& parameter);

 private:
  std::string name_;
  std::size_t capacity_;
  std::deque<double> recent_;
  std::vector<double> sorted_;
  double total_added_ = 0;
};

}  // namespace takt
