#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shop/ids.h"
#include "shop/time.h"

// A schedule: the list of all attempts at operations, with their machines and times.
namespace takt {

/// One attempt at an operation, as its machine recorded it: a row of `schedule.csv`.
///
/// Work pauses over breakdowns and between shifts, so `end - start` may be more than the processing
/// time, and `start - setup_start` more than `setup`.
struct ScheduledOperation {
  enum class Outcome : std::uint8_t {
    done,
    /// The attempt ran to its end, but another attempt is needed.
    rework,
    /// The run stopped at `end`. If that was during the setup, `start` equals `end`.
    unfinished,
  };

  std::string order;
  /// The operation's name after the path of its part, such as "casing/drill".
  std::string operation;
  StageId stage;
  MachineId machine;
  Duration setup;
  /// When the setup began. It equals `start` if there was no setup.
  Time setup_start;
  Time start;
  Time end;
  int attempt = 1;
  Outcome outcome = Outcome::done;
  double rejects = 0;
};

using Schedule = std::vector<ScheduledOperation>;

/// A schedule that was read from a file, and has not yet been checked against the scenario.
struct ScheduleFile {
  Schedule rows;
  /// The line number of each row.
  std::vector<int> lines;
  /// The scenario's names, followed by any stage or machine that appears only in the file. The ids
  /// in `rows` refer to these.
  Names names;
};

}  // namespace takt
