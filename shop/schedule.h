#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shop/ids.h"
#include "shop/time.h"

namespace takt {

/// One attempt at an operation, as its machine recorded it: a row of `schedule.csv`.
///
/// Work pauses over breakdowns and between shifts, so `end - start` may be more than the processing
/// time, and `start - setup_start` more than `setup`.
struct ScheduledOperation {
  enum class Outcome : std::uint8_t {
    done,
    rework,      ///< it ran to its end, but needs another attempt
    unfinished,  ///< the run stopped at `end`; if that was in the setup, `start` is `end`
  };

  std::string order;
  std::string operation;  ///< with its part's path, as "casing/drill"
  StageId stage;
  MachineId machine;
  Duration setup;
  Time setup_start;  ///< when the machine took the job; `start`, if there was no setup
  Time start;
  Time end;
  int attempt = 1;
  Outcome outcome = Outcome::done;
  double rejects = 0;
};

using Schedule = std::vector<ScheduledOperation>;

/// A schedule as a file gave it. Nothing is known yet of whether it fits the shop.
struct ScheduleFile {
  Schedule rows;
  std::vector<int> lines;  ///< of each row
  /// The scenario's names, followed by any stage or machine that only the file has.
  Names names;
};

}  // namespace takt
