#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "node/mtconnect/document.h"

namespace takt::mtconnect {

inline constexpr std::string_view kUnavailable = "UNAVAILABLE";

/// What Takt follows of one machine.
struct MachineState {
  /// A data item and its value. The id is empty if the machine has no such item.
  struct Item {
    std::string id;
    std::string value{kUnavailable};

    bool operator==(const Item&) const = default;
  };

  std::string device;
  Item execution;
  Item mode;
  Item part_count;
  Item emergency_stop;
  /// The text of each active fault, by its data item and then by its code.
  std::map<std::string, std::map<std::string, std::string>> faults;

  bool operator==(const MachineState&) const = default;

  /// Selects the data items from the response to `current`. `execution` is the id or the name of
  /// the execution to follow, or empty for the first one. It throws `DocumentError`.
  static MachineState from_current(const Document& current, const std::string& execution);
  /// Observations must be applied in the order of their sequence numbers.
  void apply(const Observation& observation);

  /// An agent that has lost its adapter still answers, but it knows nothing about the machine.
  bool is_available() const { return execution.value != kUnavailable; }
  /// Whether a program runs, other than one that a person types in or steps through by hand.
  bool is_producing() const;
  /// Whether no program is under way, not even a paused one.
  bool is_between_programs() const { return execution.value == "READY" || has_completed(); }
  bool has_completed() const { return execution.value == "PROGRAM_COMPLETED"; }
  /// Returns the part count, or -1 if it is unknown.
  std::int64_t parts() const;
  /// Says why the machine cannot work. It is empty if it can.
  std::string problem() const;
};

/// Returns the observations in the order of their sequence numbers.
std::vector<Observation> in_sequence(std::vector<Observation> observations);

}  // namespace takt::mtconnect
