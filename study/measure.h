#pragma once

#include <string>
#include <vector>

#include "report/summary.h"
#include "shop/input_error.h"
#include "shop/time.h"

namespace takt {

/// What a study keeps of one run, in the order of `figure_names`. One that the run lacks is NaN.
using Figures = std::vector<double>;

const std::vector<std::string>& figure_names();
/// Whether the figure at that place judges forecasts or promises.
bool is_forecast_figure(std::size_t figure);
Figures figures_of(const Summary& summary, TimeUnit unit);

/// A figure, or a weighted sum of them, as "0.2*mean_flow_time + 0.8*mean_tardiness".
class Measure {
 public:
  /// It throws `InputError`.
  Measure(const std::string& text, const SourceLocation& location);

  const std::string& name() const { return name_; }
  double operator()(const Figures& figures) const;
  /// Whether the figure at that place is one of its terms.
  bool uses(std::size_t figure) const;
  bool uses_forecasts() const;
  /// True of `percent_on_time` and `throughput`. Every other measure ranks lowest first.
  bool more_is_better() const { return more_is_better_; }
  /// A value of this measure, or a difference of two, turned so that less is better.
  double loss(double value) const { return more_is_better_ ? -value : value; }

 private:
  std::string name_;
  std::vector<std::pair<std::size_t, double>> weights_;
  bool more_is_better_ = false;
};

}  // namespace takt
