#pragma once

#include <cstddef>
#include <string>

#include "formats/json.h"
#include "report/summary.h"
#include "shop/run_record.h"
#include "shop/scenario.h"

namespace takt {

/// The Gantt chart has at most this many operations, so that a browser can open the page.
inline constexpr std::size_t kMaxChartedOperations = 500'000;
/// It shows at most this many breakdowns and times off shift.
inline constexpr std::size_t kMaxChartedOutages = 200'000;

/// The text of `report.html`: the files of page/ with the run's data inside. `trace` comes from
/// `TraceStatistics::json`, or is null.
std::string report_page(const Scenario& scenario, const Summary& summary, const RunRecord& record,
                        const Json& trace = {});

}  // namespace takt
