#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "agents/protocol/controller_messages.h"

// What custodians say to one another, where messages may be lost and agents may die.

namespace takt {

struct Contents;

/// All that passes between two custodians. It may be lost, repeated, delayed or overtaken.
struct Packet {
  static constexpr MessageTraits kTraits{};

  std::uint64_t boot = 0;   ///< counts the sender's starts, from 1
  std::uint32_t epoch = 0;  ///< of the machine at either end; 0 if there is none
  /// Counts the sender's reliable messages to this receiver in this epoch, from 1. A hint has 0.
  std::uint64_t number = 0;
  std::uint64_t accepted = 0;                ///< the sender has stored the receiver's up to this
  std::shared_ptr<const Contents> contents;  ///< null in a bare acknowledgement

  std::string text(const MessageFormat& format) const;
};

/// Hint, to each neighbour at a steady pace: the sender lives.
struct Beat {
  static constexpr MessageTraits kTraits{
      .directions = kCoordinatorToStage | kStageToCoordinator | kStageToMachine | kMachineToStage |
                    kMachineToCoordinator | kCoordinatorToMachine,
      .best_effort = true};

  std::uint32_t jobs = 0;     ///< that it holds
  std::uint32_t unsent = 0;   ///< messages that are not yet acknowledged
  std::uint64_t refused = 0;  ///< messages that it has refused since it started
  std::uint64_t sent = 0;     ///< packets, since it started
  /// A machine's, while its controller answers.
  std::optional<Condition> condition;
  bool busy = false;
  float slowness = 1;
  std::optional<OrderNumber> order;  ///< of the job that it runs

  static std::string text(const MessageFormat& /*format*/) { return "beat"; }
};

/// Machine to the stage that routed a job, or through the coordinator if that stage does not
/// answer. The machine starts only once either has acknowledged it, so a fence knows which jobs may
/// have started.
struct Starting {
  static constexpr MessageTraits kTraits{.directions = kMachineToStage | kMachineToCoordinator |
                                                       kCoordinatorToStage};

  StageId keeper;
  Leg leg;
  std::uint32_t attempt = 1;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("starting order", leg.job.order);
  }
};

/// From whoever has accepted a job from a machine, to the stage that routed it there.
struct Arrived {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToStage};

  Leg leg;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("received order", leg.job.order);
  }
};

/// The sender has raised a machine's epoch, and will accept nothing more from the old one. The
/// coordinator sends it to every stage, and every stage to the machine's own stages.
struct Fence {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToStage};

  MachineId machine;
  std::uint32_t epoch = 0;
  std::uint32_t witnesses = 0;  ///< how many of these each keeper is to wait for
  std::vector<StageId> keepers;

  std::string text(const MessageFormat& format) const {
    return "fence " + format.names->machines[machine] + MessageFormat::number(" into epoch", epoch);
  }
};

/// Keeper to coordinator, after the jobs that may have started: it has routed the others again.
struct Fenced {
  static constexpr MessageTraits kTraits{.directions = kStageToCoordinator};

  MachineId machine;
  std::uint32_t reissued = 0;

  std::string text(const MessageFormat& format) const {
    return "fenced " + format.names->machines[machine] + ", " + std::to_string(reissued) +
           " reissued";
  }
};

/// From a custodian to its own agent, and never on the wire: news of a peer or of the controller.
struct Contact {
  static constexpr MessageTraits kTraits{};

  enum class Change : std::uint8_t {
    silent,
    reachable,  ///< again
    restarted,  ///< or heard for the first time: what it said before no longer holds
  };

  Address peer;
  Change change = Change::silent;
  std::uint64_t boot = 0;

  std::string text(const MessageFormat& format) const {
    return "news of " + peer.text(*format.names);
  }
};

}  // namespace takt
