#pragma once

#include <string>
#include <vector>

#include "study/estimate.h"

// Draws estimates as SVG charts. Users' text is escaped, and an estimate that is NaN is left out.

namespace takt {

/// Escapes text for an HTML element or attribute.
std::string html_text(std::string_view text);

/// Draws one row per label, with the mean as a dot on its interval. There must be one estimate per
/// label. The row with the index `marked` is highlighted.
std::string interval_chart(const std::vector<std::string>& labels,
                           const std::vector<Estimate>& estimates, std::size_t marked);

struct Series {
  std::string label;
  std::vector<Estimate> points;  ///< One per step.
};

/// Draws one line per series across the evenly spaced `steps`, with a legend. `axis` is the title
/// of the horizontal axis.
std::string line_chart(const std::string& axis, const std::vector<std::string>& steps,
                       const std::vector<Series>& series);

}  // namespace takt
