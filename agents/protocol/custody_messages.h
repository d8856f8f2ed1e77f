#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/protocol/controller_messages.h"
#include "agents/protocol/journal_position.h"

// The messages between custodians, which are used where messages can be lost or agents can crash.
// agents/custody/custodian.h explains how they work together.

namespace takt {

struct Contents;

/// The wrapper of everything that one custodian sends to another. It numbers and acknowledges the
/// reliable messages. A packet may be lost, duplicated, delayed or reordered.
struct Packet {
  static constexpr MessageTraits kTraits{};

  /// The sender's incarnation: the number of times that it has started, from 1.
  std::uint64_t boot = 0;
  /// The epoch of the machine at one end of the link, or 0 if neither end is a machine.
  std::uint32_t epoch = 0;
  /// Counts the sender's reliable messages to this receiver in this epoch, from 1. It is 0 for a
  /// best-effort message, and for a packet without contents.
  std::uint64_t number = 0;
  /// The acknowledgement: the sender has stored all the receiver's messages up to this number.
  std::uint64_t accepted = 0;
  /// Null if the packet is only an acknowledgement.
  std::shared_ptr<const Contents> contents;
  JournalHeader journals;  ///< The sender's `JournalGuard` fills it in.

  std::string text(const MessageFormat& format) const;
};

/// The number of times that a machine has been fenced.
struct MachineEpoch {
  MachineId machine;
  std::uint32_t epoch = 0;
};

/// A heartbeat, which shows that the sender is alive. It is best-effort, and goes to each neighbour
/// at regular intervals. Its figures are for monitoring.
struct Beat {
  static constexpr MessageTraits kTraits{
      .directions = kCoordinatorToStage | kStageToCoordinator | kStageToMachine | kMachineToStage |
                    kMachineToCoordinator | kCoordinatorToMachine,
      .best_effort = true};

  std::uint32_t jobs = 0;     ///< The number of jobs that the sender holds.
  std::uint32_t unsent = 0;   ///< The number of its messages that are not yet acknowledged.
  std::uint64_t refused = 0;  ///< The number of messages that it has refused since it started.
  std::uint64_t sent = 0;     ///< The number of packets that it has sent since it started.
  /// Only machines set this field and the following ones. It is empty while the controller is
  /// silent.
  std::optional<Condition> condition;
  bool busy = false;
  float slowness = 1;                ///< See `Activity::slowness`.
  std::optional<OrderNumber> order;  ///< The order of the running job, if there is one.
  /// The working time that the running job has taken so far, and that it was expected to take.
  Duration elapsed;
  Duration expected;
  bool overrun = false;    ///< Whether `elapsed` is far beyond `expected`.
  std::string problem;     ///< What needs a person at the machine. It is empty if nothing does.
  bool off_shift = false;  ///< Whether its calendar is closed. A real machine may still work.
  std::uint64_t use_version = 0;  ///< The version of its `MachineUse`.
  /// Only for a station: as `State::users_version`.
  std::optional<std::uint64_t> users_version;
  /// Whether the sender handles `Revise` and `MachineUse`, which release 0.1 does not. Stages set
  /// it too.
  bool takes_changes = false;
  std::uint64_t settings_version = 0;  ///< As in `HouseRules`.
  /// The sender's jobs that no machine can do under the present settings, and a few of their
  /// orders' ids.
  std::uint32_t parked = 0;
  std::vector<std::string> parked_orders;
  /// The messages that it has dropped since it started, because they do not fit its settings.
  std::uint64_t dropped = 0;
  /// Only from the coordinator to a stage: the machines that have been fenced.
  std::vector<MachineEpoch> epochs;

  static std::string text(const MessageFormat& /*format*/) { return "beat"; }
};

/// A machine's request for a start lease. It goes to the stage that dispatched the job, and also
/// through the coordinator if that stage does not answer. The acknowledgement of either one is the
/// lease. So a fence knows which jobs may have started.
struct Starting {
  static constexpr MessageTraits kTraits{.directions = kMachineToStage | kMachineToCoordinator |
                                                       kCoordinatorToStage};

  StageId keeper;  ///< The stage that dispatched the job.
  Leg leg;
  std::uint32_t attempt = 1;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("starting order", leg.job.order);
  }
};

/// From the agent that has accepted a job from a machine, to the stage that dispatched the job to
/// that machine. The stage then drops its copy of the job.
struct Arrived {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToStage};

  Leg leg;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("received order", leg.job.order);
  }
};

/// The sender has raised a machine's epoch, and accepts nothing more from the old epoch. The
/// coordinator sends it to every stage, and every stage confirms it to the machine's own stages.
struct Fence {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToStage};

  MachineId machine;
  std::uint32_t epoch = 0;      ///< The new epoch.
  std::uint32_t witnesses = 0;  ///< How many of these messages each of the `keepers` waits for.
  /// The stages that may have copies of the machine's jobs: all of them, except under release 0.1.
  std::vector<StageId> keepers;

  std::string text(const MessageFormat& format) const {
    return "fence " + format.names->machines[machine] + MessageFormat::number(" into epoch", epoch);
  }
};

/// Stage to coordinator: the stage has finished its part of a fence. It has already handed over the
/// jobs that may have started, and it has routed the others again.
struct Fenced {
  static constexpr MessageTraits kTraits{.directions = kStageToCoordinator};

  MachineId machine;
  std::uint32_t reissued = 0;  ///< The number of jobs that it has routed again.

  std::string text(const MessageFormat& format) const {
    return "fenced " + format.names->machines[machine] + ", " + std::to_string(reissued) +
           " reissued";
  }
};

/// From a custodian to its own agent: a peer or the controller has become silent or reachable. It
/// is never sent over the network.
struct Contact {
  static constexpr MessageTraits kTraits{};

  enum class Change : std::uint8_t {
    silent,     ///< Nothing has been received from it for too long, or it has been fenced.
    reachable,  ///< The same incarnation is reachable again.
    restarted,  ///< This is the first contact with this incarnation. Earlier reports are outdated.
  };

  Address peer;
  Change change = Change::silent;
  std::uint64_t boot = 0;  ///< The peer's incarnation, or 0 if that is not known.

  std::string text(const MessageFormat& format) const {
    return "news of " + peer.text(*format.names);
  }
};

}  // namespace takt
