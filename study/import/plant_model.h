#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/logs/production_log.h"
#include "shop/calendar.h"

// The plant that a production log shows: its machines with their shifts, setups and waits.
namespace takt {

/// What the user says about the plant. Everything else is inferred.
struct ImportOptions {
  /// Shifts as a scenario writes them, by machine. The empty name stands for every other machine.
  /// An empty list means always on shift.
  std::map<std::string, std::vector<std::string>> shifts;
  /// Whether to infer the waits between stages, and the setups.
  bool infers_waits = true;
  /// Whether each operation must use the machine that did it. Otherwise it may use any machine that
  /// has worked at its stage.
  bool keeps_machines = false;
};

/// Times count from `start`, as in a scenario. It points into the log, which must outlive it.
struct PlantModel {
  struct Machine {
    std::string name;
    /// The index of the machine that the log names. That is another one if this machine was added
    /// because the log shows several under one name.
    std::size_t named = 0;
    /// Empty if it is always on shift.
    std::vector<std::string> shifts;
    Calendar calendar;
    /// Indices into `steps`, in order of their starts.
    std::vector<std::size_t> steps;
  };
  struct Stage {
    std::string name;
    Duration setup;
    /// How much longer than `setup` a setup may well take.
    Duration setup_spread;
    /// The setup family of each product name. A product that is missing always needs a setup.
    std::map<std::string, std::string> families;
  };
  /// An operation of the log.
  struct Step {
    const ProductionLog::Order* order = nullptr;
    const ProductionLog::Operation* operation = nullptr;
    std::size_t stage = 0;
    std::size_t machine = 0;
    Interval span;
    /// The time that it took, without the time off shift.
    Duration work;
  };

  /// The date of time 0 on the wall clock, and the same instant on the log's scale.
  Duration start;
  Time origin;
  std::string time_zone;
  /// The last end in the log.
  Time end;
  std::vector<Machine> machines;
  std::vector<Stage> stages;
  /// In the order of the log's orders, and of each one's operations.
  std::vector<Step> steps;
  /// The midnight on the wall clock at which each holiday starts, in order.
  std::vector<Duration> holidays;
  /// The time from the end of an operation until the next can start, by the indices of two stages.
  std::map<std::pair<std::size_t, std::size_t>, Duration> waits;
  /// What was inferred or assumed, as sentences.
  std::vector<std::string> notes;
  /// Why the model may differ from the plant, as sentences.
  std::vector<std::string> doubts;

  /// Converts an instant of the log.
  Time time_of(Time logged) const { return Time(logged - origin); }
  Time arrival_of(const ProductionLog::Order& order) const {
    return time_of(order.arrival.value_or(order.span().from));
  }
  /// The step of the same order before `steps[index]`, or null.
  const Step* step_before(std::size_t index) const {
    return index > 0 && steps[index - 1].order == steps[index].order ? &steps[index - 1] : nullptr;
  }

  /// It throws `InputError` if `options` has an invalid shift or an unknown machine.
  static PlantModel infer(const ProductionLog& log, const ImportOptions& options);
};

// The stages of `PlantModel::infer`, in the order in which it calls them.

/// Sets the shifts, the holidays and each step's work.
void infer_calendars(PlantModel& model, const ImportOptions& options);
/// Adds machines where one name works on several operations at once, and says what overlaps remain.
void infer_parallel_machines(PlantModel& model);
/// Sets the setups and the waits.
void infer_waits(PlantModel& model);

/// Sorts and joins names for a note, as in "'a', 'b', 'c' and 4 more".
std::string some_names(std::vector<std::string> names);
/// Returns text such as "35 min" or "2.5 h".
std::string minutes_or_hours(Duration length);

}  // namespace takt
