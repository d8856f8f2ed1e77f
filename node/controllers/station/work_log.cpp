#include "node/controllers/station/work_log.h"

#include <algorithm>

namespace takt {
namespace {

/// It is 0 for an instant that has not come, as after the clock was set back.
Duration time_since(Time instant, Time now) {
  return std::max(now - instant, Duration());
}

}  // namespace

void WorkLog::set_working(bool is_working, Time now) {
  if (is_working == (working_since != kNever)) return;
  worked += time_since(working_since, now);
  working_since = is_working ? now : kNever;
}

WorkReport WorkLog::report(WorkReport::Phase phase, Time now) const {
  const Duration since_end = time_since(ended, now);
  return {.phase = phase,
          .since_start = has_begun() ? std::max(time_since(began, now), since_end) : Duration(),
          .since_end = since_end,
          .worked = is_timed ? worked + time_since(working_since, now) : Duration(),
          .made = made > 0 ? std::optional(made) : std::nullopt,
          .scrapped = scrapped,
          .started_by = started_by,
          .user = user};
}

}  // namespace takt
