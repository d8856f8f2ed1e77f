#pragma once

#include <cstdint>
#include <vector>

#include "planning/problem.h"

namespace takt::planning {

/// A table of the periods in which one machine can work, which answers in constant time. It is made
/// from an `Availability`, and leaves to that any work that ends after the table's horizon.
class OpenPeriods {
 public:
  /// It covers `span`, or as much of it as `max_periods` can. No query may be for an earlier time.
  /// What `availability` refers to must outlive the table.
  OpenPeriods(const Availability& availability, Interval span, std::size_t max_periods);

  /// The same as `Availability::finish`.
  Time finish(Time from, Duration work) const {
    if (exact_.never_pauses()) return from + work;
    const Period* period = period_from(from.micros());
    Ticks end = std::max(from.micros(), period->from) + work.micros();
    for (; end > period->to; ++period) end += period[1].from - period->to;
    return period->to == INT64_MAX || work == Duration() ? exact_.finish(from, work)
                                                         : Time(Duration(end));
  }

  // The remaining functions count all time after the horizon as open, so they are only estimates
  // there.

  /// The open time from the start of the table until `time`.
  Ticks open_until(Ticks time) const {
    const Period* period = period_from(time);
    return period->open_before + std::max<Ticks>(time - period->from, 0);
  }
  /// The latest time at which `work` can start and still end by `end`. It may be before the table.
  Ticks latest_start(Ticks work, Ticks end) const;
  /// The share of the table's span that is open. It is above 0.
  double open_share() const { return open_share_; }

 private:
  struct Period {
    Ticks from = 0;
    Ticks to = 0;
    Ticks open_before = 0;
  };

  /// The first period that ends after `time`.
  const Period* period_from(Ticks time) const {
    const auto slot = static_cast<std::size_t>(std::max<Ticks>(time - origin_, 0)) >> shift_;
    const Period* period = &periods_[slots_[std::min(slot, slots_.size() - 1)]];
    while (period->to <= time) ++period;
    return period;
  }

  Availability exact_;
  Ticks origin_;
  /// The last one starts at the horizon, and never ends.
  std::vector<Period> periods_;
  /// For each slot of 2 to the power of `shift_` ticks, the first period that ends after its start.
  std::vector<std::uint32_t> slots_;
  unsigned shift_ = 0;
  double open_share_ = 1;
};

}  // namespace takt::planning
