#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "agents/protocol/controller_messages.h"

namespace takt {

/// When a station's job was worked on, by whom, and with what result. Its times are those of
/// the `SystemClock`.
struct WorkLog {
  /// Each of these three is `kNever` unless it applies.
  Time began = kNever;
  Time ended = kNever;
  Time working_since = kNever;
  Duration worked;  ///< The working time before `working_since`.
  /// False if an earlier release began the job, so that its working time is not known.
  bool is_timed = true;

  Quantity made = 0;  ///< It is 0 if no quantity was reported.
  Quantity scrapped = 0;
  std::string started_by;
  std::string user;

  bool has_begun() const { return began != kNever; }
  /// Starts or stops the count of working time. It changes nothing if that is already so.
  void set_working(bool is_working, Time now);
  WorkReport report(WorkReport::Phase phase, Time now) const;
};

}  // namespace takt
