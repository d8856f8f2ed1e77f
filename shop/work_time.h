#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "shop/calendar.h"

// How long work takes on a machine, across shifts, setups and breakdowns. Simulated machines step
// through this model, and forecasts and plans calculate with it, so a new constraint on time
// belongs here. The schedule checker has a model of its own on purpose: see `Uptime`.
namespace takt {

/// The work that is left of one attempt at an operation. The setup comes first. Both pause whenever
/// the machine cannot work, and go on from where they stopped.
struct OperationWork {
  Duration setup;
  Duration processing;

  Duration total() const { return setup + processing; }

  /// Takes away `length` of work, and returns how that time was spent.
  OperationWork advance(Duration length) {
    const Duration of_setup = std::min(setup, length);
    setup -= of_setup;
    processing -= length - of_setup;
    return {of_setup, length - of_setup};
  }
};

/// When an operation may begin.
struct ReadyTimes {
  Time machine;              ///< When the machine has finished its earlier work.
  Time job;                  ///< When the job is at the machine.
  bool setup_ahead = false;  ///< Whether the setup may begin before the job is there.

  /// When processing would start on a machine that never pauses.
  Time processing_start(Duration setup) const {
    return std::max(machine + setup, setup_ahead ? job : job + setup);
  }

  /// When an operation ends, if it begins as soon as it may. `hours` is an `Availability`, or a
  /// table that has the same `finish`.
  Time end(const auto& hours, const OperationWork& work) const {
    if (!setup_ahead) return hours.finish(std::max(machine, job), work.total());
    return std::max(hours.finish(machine, work.total()), hours.finish(job, work.processing));
  }
};

/// When one machine can work: on shift, and outside its stops, such as breakdowns.
///
/// It is a view, and cheap to make. The calendar and the stops must outlive it. It changes nothing,
/// so threads may share it.
class Availability {
 public:
  /// A stop outside the shifts counts as off shift.
  enum class State : std::uint8_t { up, stopped, off_shift };

  /// The stops are in order of time, and do not overlap.
  explicit Availability(const Calendar& shifts, std::span<const Interval> stops = {})
      : shifts_(&shifts), stops_(stops), never_pauses_(shifts.always_open() && stops.empty()) {}

  bool never_pauses() const { return never_pauses_; }

  State state_at(Time time) const;
  /// The first time after `time` at which a shift or a stop begins or ends, or `kNever`.
  Time next_change(Time time) const;

  /// When `work` ends, if it begins as soon as the machine can work from `from` on. Work that ends
  /// just as the machine stops is done.
  Time finish(Time from, Duration work) const {
    return never_pauses_ ? from + work : finish_with_pauses(from, work);
  }

  Time finish(const ReadyTimes& ready, const OperationWork& work) const {
    return ready.end(*this, work);
  }

 private:
  /// The stops that end after `time`.
  std::span<const Interval> stops_from(Time time) const;
  Time finish_with_pauses(Time from, Duration work) const;

  const Calendar* shifts_;
  std::span<const Interval> stops_;
  bool never_pauses_;
};

}  // namespace takt
