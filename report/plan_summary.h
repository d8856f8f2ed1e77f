#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/json.h"
#include "shop/scenario.h"

namespace takt {

/// What `takt plan` adds to a summary.
struct PlanSummary {
  struct Point {
    Time makespan;
    double cost = 0;
  };

  std::string method;
  Time makespan;
  Time lower_bound;
  std::int64_t iterations = 0;
  std::optional<double> alpha;
  bool interrupted = false;
  std::vector<Point> front;  ///< from the least makespan to the least cost; empty but for `nsga2`
  std::size_t point = 0;     ///< the one that was taken

  /// The makespan over the bound, less 1.
  double gap() const;
  /// A tenth beyond the front's worst makespan and cost.
  Point reference() const;
  /// The area that the front dominates, up to the `reference`, in time units by cost.
  double hypervolume(TimeUnit unit) const;
};

Json plan_json(const PlanSummary& plan, TimeUnit unit);
/// The bound and the gap, and any front.
std::string plan_text(const PlanSummary& plan, TimeUnit unit);
std::string front_csv(const PlanSummary& plan, TimeUnit unit);
std::string front_svg(const PlanSummary& plan, TimeUnit unit);

}  // namespace takt
