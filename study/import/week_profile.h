#pragma once

#include <bitset>
#include <cstddef>
#include <utility>
#include <vector>

#include "study/import/shift_inference.h"

namespace takt {

/// The evidence of work of one or more machines, folded onto one week.
class WeekProfile {
 public:
  WeekProfile() = default;
  explicit WeekProfile(const MachineActivity& machine);

  void add(const WeekProfile& other);

  /// About the number of periods of work.
  double total() const { return total_; }
  /// The evidence in each slot that has some, in order.
  const std::vector<std::pair<std::size_t, double>>& slots() const { return slots_; }
  /// How many different minutes of the day have evidence. Few of them mean rounded times.
  std::size_t distinct_minutes() const { return minutes_.count(); }

 private:
  void set_slots(const std::vector<double>& weights);

  std::vector<std::pair<std::size_t, double>> slots_;
  std::bitset<24 * 60> minutes_;
  double total_ = 0;
};

/// How often `observed` covers each slot of the week.
std::vector<double> slot_exposure(Interval observed);

}  // namespace takt
