#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shop/checker/checker.h"

// The types and functions that the checker's source files share.
namespace takt::checker {

using Outcome = ScheduledOperation::Outcome;

/// A row of the schedule, with what the scenario requires of it. `check_order` fills in `tooling`
/// and `time`, and `check_machine` reads them.
struct Entry {
  const ScheduledOperation* row = nullptr;
  int line = 0;
  /// Empty if the operation is unknown.
  std::optional<Tooling> tooling;
  /// The drawn processing time. It is empty if the operation is unknown, or the machine cannot do
  /// it.
  std::optional<Duration> time;
  /// Whether it was already running when its order arrived, so that it has no setup.
  bool is_underway = false;
};

/// Collects violations, and formats the names and times in their text. The scenario and the names
/// must outlive it.
class ViolationLog {
 public:
  ViolationLog(const Scenario& scenario, const Names& names)
      : scenario_(&scenario), names_(&names) {}

  const Scenario& scenario() const { return *scenario_; }

  /// The text is the row's name followed by `problem`, such as "starts too soon".
  void add(const Entry& entry, const std::string& problem);
  void add_without_row(std::string text) { violations_.push_back({0, std::move(text)}); }
  /// Moves the violations out, sorted by line. Those with no line come last.
  std::vector<Violation> take();

  /// Names a row, as in "operation 'mill' of order 'A1' (line 7)".
  static std::string text(const Entry& entry);
  std::string text(Time time) const { return format_time(time, scenario_->unit); }
  std::string text(Duration length) const { return format_duration(length, scenario_->unit); }
  std::string text(MachineId machine) const;
  std::string text(StageId stage) const;

 private:
  const Scenario* scenario_;
  const Names* names_;
  std::vector<Violation> violations_;
};

/// Checks the rows of one order against its product, fills in their entries, and returns the
/// order's outcome.
OrderRecord check_order(const Order& order, std::span<Entry* const> entries,
                        ViolationLog& violations);

/// Checks the rows of one machine for overlaps, setups and processing times. `entries` must be in
/// the order of the file, and `check_order` must have filled them in.
void check_machine(MachineId machine, std::vector<const Entry*> entries, ViolationLog& violations);

}  // namespace takt::checker
