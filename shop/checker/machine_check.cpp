#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "shop/checker/entries.h"
#include "shop/uptime.h"

namespace takt::checker {
namespace {

/// The smallest and the largest plausible value of `variation`. The chance of a draw outside them
/// is below 1 in 10^17.
std::pair<double, double> plausible_factors(const Distribution& variation) {
  constexpr double kDeviations = 9;
  constexpr double kMeans = 40;
  const auto [a, b, c] = variation.parameters;
  switch (variation.shape) {
    case Distribution::Shape::fixed:
      break;
    case Distribution::Shape::uniform:
      return {a, b};
    case Distribution::Shape::triangular:
      return {a, c};
    case Distribution::Shape::exponential:
      return {0, a * kMeans};
    case Distribution::Shape::normal:
      return {std::max(0.0, a - kDeviations * b), a + kDeviations * b};
    case Distribution::Shape::lognormal: {
      if (a == 0) break;
      const double spread = 1 + (b / a) * (b / a);
      const double median = a / std::sqrt(spread);
      const double max_ratio = std::exp(kDeviations * std::sqrt(std::log(spread)));
      return {median / max_ratio, median * max_ratio};
    }
  }
  return {a, a};
}

Duration times_factor(Duration time, double factor) {
  // A double cannot represent every time exactly.
  if (factor == 1) return time;
  return Duration::nearest(std::min(time.real() * factor, kLongestTime.real()));
}

class MachineCheck {
 public:
  MachineCheck(MachineId id, ViolationLog& violations)
      : violations_(&violations),
        id_(id),
        name_(violations.text(id)),
        setups_(violations.scenario().plant.setups_of(id)),
        uptime_(violations.scenario(), id),
        factors_(plausible_factors(machine().variation)),
        tooling_(Tooling{.family = machine().set_up_for}) {}

  /// Entries must be passed in order of time.
  void check(const Entry& entry) {
    if (!check_times(entry)) return;
    check_overlap(entry);
    check_setup(entry);
    if (entry.time) check_work(entry, *entry.time);
    tooling_ = entry.tooling;
  }

 private:
  const Machine& machine() const { return violations_->scenario().plant.machines[id_.index()]; }

  /// Returns whether the row's times are in order, which the other checks need.
  bool check_times(const Entry& entry) {
    const ScheduledOperation& row = *entry.row;
    const Time until = violations_->scenario().until;
    if (row.end > until) {
      violations_->add(entry, fmt::format("ends at {}, after the run stops at {}",
                                          violations_->text(row.end), violations_->text(until)));
    } else if (row.outcome == Outcome::unfinished && row.end != until) {
      violations_->add(entry,
                       fmt::format("is left unfinished at {}, but the run does not stop then",
                                   violations_->text(row.end)));
    }
    if (row.end < row.start) {
      violations_->add(entry,
                       fmt::format("ends at {}, before it starts at {}", violations_->text(row.end),
                                   violations_->text(row.start)));
    } else if (row.start < row.setup_start) {
      violations_->add(
          entry, fmt::format("starts at {}, before its setup does at {}",
                             violations_->text(row.start), violations_->text(row.setup_start)));
    } else if (row.setup_start < Time()) {
      violations_->add(entry, "needs its setup to start before time 0");
    }
    return row.setup_start <= row.start && row.start <= row.end;
  }

  void check_overlap(const Entry& entry) {
    const ScheduledOperation& row = *entry.row;
    if (last_to_end_ != nullptr && row.setup_start < last_to_end_->row->end) {
      violations_->add(
          entry, fmt::format("takes machine {} at {}{}, but it is busy until {} with {}", name_,
                             violations_->text(row.setup_start),
                             row.setup_start < row.start ? " for its setup" : "",
                             violations_->text(last_to_end_->row->end),
                             ViolationLog::text(*last_to_end_)));
    }
    if (last_to_end_ == nullptr || row.end >= last_to_end_->row->end) last_to_end_ = &entry;
  }

  void check_setup(const Entry& entry) {
    const ScheduledOperation& row = *entry.row;
    Duration needed =
        tooling_ && entry.tooling ? setups_.between(*tooling_, *entry.tooling) : row.setup;
    if (entry.is_underway) needed = {};
    if (row.setup != needed) {
      violations_->add(entry,
                       fmt::format("has a setup of {}, but machine {} needs {} there",
                                   violations_->text(row.setup), name_, violations_->text(needed)));
    }
    const bool cut_short = row.outcome == Outcome::unfinished && row.start == row.end;
    const Duration available = uptime_.within({row.setup_start, row.start});
    if (available < row.setup && !cut_short) {
      violations_->add(entry,
                       fmt::format("leaves machine {} only {} for a setup of {}{}", name_,
                                   violations_->text(available), violations_->text(row.setup),
                                   closure_note({row.setup_start, row.start})));
    }
  }

  void check_work(const Entry& entry, Duration time) {
    const ScheduledOperation& row = *entry.row;
    const bool finished = row.outcome != Outcome::unfinished;
    const Duration min_time = times_factor(time, factors_.first * machine().slowness);
    const Duration max_time = times_factor(time, factors_.second * machine().slowness);
    const Duration worked = uptime_.within({row.start, row.end});
    if (worked > max_time || (worked < min_time && finished)) {
      const bool paused = worked != row.end - row.start;
      violations_->add(
          entry, fmt::format("is worked on for {}{}, but takes {}{} on machine {}{}",
                             violations_->text(worked),
                             paused ? " once breakdowns and time off shift are taken out" : "",
                             violations_->text(min_time),
                             min_time == max_time ? "" : " to " + violations_->text(max_time),
                             name_, closure_note({row.start, row.end})));
    } else if (finished && !is_up_around({row.start, row.end})) {
      violations_->add(entry, fmt::format("is done at {}, while machine {} is down or off shift{}",
                                          violations_->text(row.start), name_,
                                          closure_note({row.start, row.end})));
    }
  }

  /// Text that names a holiday or maintenance that overlaps `work`. It is empty if there is none.
  std::string closure_note(Interval work) const {
    const Plant& plant = violations_->scenario().plant;
    for (const auto& [kind, spans] : {std::pair("a holiday", &plant.holidays),
                                      std::pair("maintenance", &machine().maintenance)}) {
      for (const auto& [from, to] : *spans) {
        if (from >= work.to || to <= work.from) continue;
        return fmt::format("; the machine is closed for {} from {} to {}", kind,
                           violations_->text(from), violations_->text(to));
      }
    }
    return "";
  }

  /// Work of zero duration may be at the exact instant at which the machine stops or resumes.
  bool is_up_around(Interval work) {
    return uptime_.within({std::max(work.from - Duration(1), Time()), work.to + Duration(1)}) >
           Duration();
  }

  ViolationLog* violations_;
  MachineId id_;
  std::string name_;
  SetupTable setups_;
  Uptime uptime_;
  std::pair<double, double> factors_;
  /// Of the entries so far, the one that ends last.
  const Entry* last_to_end_ = nullptr;
  /// The tooling of the previous operation. It is empty after an unknown operation.
  std::optional<Tooling> tooling_;
};

}  // namespace

void check_machine(MachineId machine, std::vector<const Entry*> entries, ViolationLog& violations) {
  std::ranges::stable_sort(entries, {}, [](const Entry* entry) {
    return std::tuple(entry->row->start, entry->row->end, entry->row->setup_start);
  });
  MachineCheck check(machine, violations);
  for (const Entry* entry : entries) check.check(*entry);
}

}  // namespace takt::checker
