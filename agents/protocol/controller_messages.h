#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "agents/protocol/job.h"
#include "agents/protocol/message_format.h"
#include "agents/protocol/message_traits.h"

// The controller protocol, between a machine agent and the controller of its machine. The agent
// never times its own work: it commands, and the controller reports.

namespace takt {

enum class Condition : std::uint8_t { up, broken, off_shift };

/// What a `Start` is for, in the shop's own names.
struct Label {
  std::string order_id;
  std::string operation;  ///< with its part's path
  StageId stage;
  FamilyId family;
  std::optional<double> fatigue;   ///< the part's own rate
  std::optional<double> recovery;  ///< the part's own rate
};

/// Set up, then do one attempt at one operation. It is sent only when the last one is done, but may
/// be sent again: a controller ignores a sequence number that it has taken.
struct Start {
  static constexpr MessageTraits kTraits{.directions = kMachineToController};

  std::uint64_t sequence = 0;  ///< counts this machine's starts, from 1; replies echo it
  JobId job;
  OperationIndex operation = 0;
  std::uint32_t attempt = 1;
  Duration setup;
  Duration time;  ///< as known beforehand
  /// Null on the virtual clock, where the simulator knows every order.
  std::shared_ptr<const Label> label;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("start", sequence) +
           MessageFormat::number(", for order", job.order);
  }
};

/// Asks for a `State`. An agent sends it before it commands anything.
struct Query {
  static constexpr MessageTraits kTraits{.directions = kMachineToController};

  std::uint64_t token = 0;  ///< for the answer to echo

  static std::string text(const MessageFormat& /*format*/) { return "query"; }
};

struct Started {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine, .passive = true};

  std::uint64_t sequence = 0;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("started", sequence);
  }
};

struct Done {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  std::uint64_t sequence = 0;
  bool needs_rework = false;
  Duration rework_time;  ///< what the further attempt should take
  bool failed = false;   ///< or forgotten: a person is to say what became of the job

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("done", sequence);
  }
};

/// Work pauses until `Up`. It is sent again if the cause changes.
struct Down {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  Condition cause = Condition::broken;
  Duration repair;  ///< what is expected to remain of it

  static std::string text(const MessageFormat& /*format*/) { return "down"; }
};

struct Up {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  static std::string text(const MessageFormat& /*format*/) { return "up"; }
};

struct State {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  std::uint64_t sequence = 0;  ///< of the last start that it took, or 0
  bool busy = false;           ///< whether that is still under way
  Condition condition = Condition::up;
  Duration repair;
  std::uint64_t token = 0;
  // As in the last `Done`, which may have found no agent.
  bool needs_rework = false;
  Duration rework_time;
  bool failed = false;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number(busy ? "state, busy with" : "state, done with", sequence);
  }
};

}  // namespace takt
