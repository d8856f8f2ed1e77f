#pragma once

#include <string>
#include <vector>

#include "shop/ids.h"
#include "shop/quantity.h"
#include "shop/time.h"

// What the report of a running shop has, beyond the outputs of a run.
namespace takt {

/// A finished attempt at an operation. Both times include its setup: a row of `times.csv`.
struct TimedAttempt {
  std::string order;
  std::string product;
  std::string operation;
  MachineId machine;
  Time end;
  Quantity quantity = 0;  ///< What it made or scrapped, or 0 if that is not known.
  Duration planned;
  Duration actual;
};

struct PastPeriod {
  /// A time in which a machine was drained, or in a maintenance that was entered in the running
  /// shop. It counts as off shift.
  struct OutOfUse {
    MachineId machine;
    Interval interval;
  };

  Interval span;
  std::vector<TimedAttempt> attempts;  ///< Those that ended in the period, sorted by end.
  std::vector<OutOfUse> out_of_use;
  /// What the report could not know, as sentences without a full stop.
  std::vector<std::string> notes;
};

}  // namespace takt
