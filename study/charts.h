#pragma once

#include <string>
#include <vector>

#include "study/estimate.h"

// Estimates as SVG. Users' text is escaped, and an estimate that is no number is left out.

namespace takt {

std::string html_text(std::string_view text);

/// A row for each label: its mean as a dot on its interval. The `marked` one stands out.
std::string interval_chart(const std::vector<std::string>& labels,
                           const std::vector<Estimate>& estimates, std::size_t marked);

struct Series {
  std::string label;
  std::vector<Estimate> points;  ///< one a step
};

/// A line for each series across evenly spaced `steps`, with a legend.
std::string line_chart(const std::string& axis, const std::vector<std::string>& steps,
                       const std::vector<Series>& series);

}  // namespace takt
