#pragma once

#include <string>
#include <vector>

#include "report/summary.h"
#include "shop/input_error.h"
#include "shop/time.h"

namespace takt {

/// The numbers that a study keeps from one run, in the order of `figure_names`. A figure that the
/// run does not have is NaN.
using Figures = std::vector<double>;

const std::vector<std::string>& figure_names();
/// Whether the figure with this index measures the quality of forecasts or promises.
bool is_forecast_figure(std::size_t figure);
Figures figures_of(const Summary& summary, TimeUnit unit);

/// A figure, or a weighted sum of figures, such as "0.2*mean_flow_time + 0.8*mean_tardiness".
class Measure {
 public:
  /// Parses `text`. It throws an `InputError` that names `location` if the text is not valid.
  Measure(const std::string& text, const SourceLocation& location);

  const std::string& name() const { return name_; }
  /// Returns the measure's value for one run. It is NaN if the run lacks a figure that it uses.
  double operator()(const Figures& figures) const;
  /// Whether the figure with this index is one of its terms.
  bool uses(std::size_t figure) const;
  bool uses_forecasts() const;
  /// True for `percent_on_time`, `throughput` and their sums. For other measures, lower is better.
  bool more_is_better() const { return more_is_better_; }
  /// Negates a value or a difference of this measure if necessary, so that lower is better.
  double loss(double value) const { return more_is_better_ ? -value : value; }

 private:
  std::string name_;
  std::vector<std::pair<std::size_t, double>> weights_;
  bool more_is_better_ = false;
};

}  // namespace takt
