#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shop/checker/checker.h"

// What the parts of the checker share.
namespace takt::checker {

using Outcome = ScheduledOperation::Outcome;

/// A row, with what its order says that its machine must have done.
struct Entry {
  const ScheduledOperation* row = nullptr;
  int line = 0;
  std::optional<Tooling> tooling;  ///< none if the operation is unknown
  std::optional<Duration> time;    ///< the drawn time; none if the machine cannot do it
};

/// The violations so far, and the words for them. Both arguments must outlive it.
class ViolationLog {
 public:
  ViolationLog(const Scenario& scenario, const Names& names)
      : scenario_(&scenario), names_(&names) {}

  const Scenario& scenario() const { return *scenario_; }

  /// `problem` follows the row's name, as in "starts too soon".
  void add(const Entry& entry, const std::string& problem);
  void add_without_row(std::string text) { violations_.push_back({0, std::move(text)}); }
  std::vector<Violation> take();

  /// "operation 'mill' of order 'A1' (line 7)"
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

/// Checks the rows of one order against its product, and fills in their entries.
OrderRecord check_order(const Order& order, std::span<Entry* const> entries,
                        ViolationLog& violations);

/// Checks the rows of one machine, in the file's order, once their entries are filled in.
void check_machine(MachineId machine, std::vector<const Entry*> entries, ViolationLog& violations);

}  // namespace takt::checker
