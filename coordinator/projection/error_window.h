#pragma once

#include <deque>
#include <string>
#include <vector>

#include "agents/protocol/facts.h"

namespace takt {

/// The most recent errors of some forecast, from which quantiles are taken. So no shape is assumed
/// for the errors, and they may drift.
class ErrorWindow {
 public:
  /// `name` is that of its lessons.
  ErrorWindow(std::string name, std::size_t capacity)
      : name_(std::move(name)), capacity_(capacity) {}

  std::size_t size() const { return recent_.size(); }
  void add(double error);
  /// It must hold an error. A share beyond 0 or 1 lies beyond the errors seen.
  double quantile(double share) const;
  /// The same, but drawn towards `prior`, which counts for as much as `weight` errors. It may be
  /// empty.
  double quantile(double share, double prior, double weight) const;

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
