#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "agents/protocol/job.h"
#include "agents/protocol/message_format.h"
#include "agents/protocol/message_traits.h"

// The messages between a machine's agent and its controller. The agent commands, and the controller
// reports. An operation ends only when the controller reports it, and never by the agent's clock.
//
// Any of these messages may be lost. The agent finds that out with a `Query`.

namespace takt {

/// Whether a machine can work.
enum class Condition : std::uint8_t { up, broken, off_shift };

/// Describes the operation of a `Start` by its names, for a real device or an operator.
struct Label {
  std::string order_id;
  std::string operation;  ///< The operation's name after its part's path, as "casing/drill".
  StageId stage;
  FamilyId family;
  std::optional<double> fatigue;   ///< If set, the part's rate replaces the worker's.
  std::optional<double> recovery;  ///< If set, the part's rate replaces the worker's.
  Quantity quantity = 0;           ///< As `Job::quantity`.
  ProductId product;               ///< None for a one-off product.
  Time due = kNever;

  /// Describes the job's current operation.
  static Label of(const Job& job) {
    const Part& part = *job.part;
    const Operation& current = job.current_operation();
    return {job.order_id,  part.full_name(job.operation),
            current.stage, current.family,
            part.fatigue,  part.recovery,
            job.quantity,  job.product,
            job.due};
  }
};

/// What a controller knows of an attempt, if accepting a `Start` is not the same as beginning it.
/// Without one, an attempt begins when it is accepted. Its durations are in shop time.
struct WorkReport {
  /// An attempt that has ended keeps its last phase. So `shown` and `recalled` mean that it never
  /// began, and `recalled` also means that no person need decide about its job.
  enum class Phase : std::uint8_t { shown, running, paused, recalled };

  Phase phase = Phase::running;
  Duration since_start;  ///< How long ago the attempt began.
  Duration since_end;    ///< How long ago it ended, if it has.
  Duration worked;       ///< Its working time so far, without pauses and stops, or 0 if unknown.
  /// The good quantity, if it was reported. Later operations get no more than this.
  std::optional<Quantity> made;
  Quantity scrapped = 0;
  std::string started_by;  ///< The user who began the attempt, if that is known.
  std::string user;        ///< The user who made the last change.

  bool has_begun() const { return phase == Phase::running || phase == Phase::paused; }
};

/// Machine to controller: set up, and then do one attempt at one operation. A new start is sent
/// only when the previous one is done. It may be repeated, so a controller ignores a sequence
/// number that it has already accepted.
struct Start {
  static constexpr MessageTraits kTraits{.directions = kMachineToController};

  std::uint64_t sequence = 0;  ///< Counts this machine's starts, from 1. The replies repeat it.
  JobId job;
  OperationIndex operation = 0;
  std::uint32_t attempt = 1;
  Duration setup;
  Duration time;  ///< The planned processing time, without the setup.
  /// Null on the virtual clock, where the simulator knows every order.
  std::shared_ptr<const Label> label;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("start", sequence) +
           MessageFormat::number(", for order", job.order);
  }
};

/// Machine to controller: asks for a `State`. The agent sends it before its first `Start`, and with
/// each heartbeat. It also tells the controller what to do about an attempt that has not yet begun.
struct Query {
  static constexpr MessageTraits kTraits{.directions = kMachineToController};

  std::uint64_t token = 0;  ///< The `State` repeats it.
  /// The sequence number of a start that may still begin, as if it had just been sent, or 0. The
  /// agent confirms a start only while no fence can have taken its job.
  std::uint64_t confirmed = 0;
  /// The sequence number of a start whose job was cancelled or fenced, or 0. If the attempt has not
  /// begun, the controller may report it as failed.
  std::uint64_t withdrawn = 0;
  /// The sequence number of a start that the agent wants back, or 0. If the attempt has not begun,
  /// the controller reports it as failed, in the phase `recalled`. Otherwise nothing changes.
  std::uint64_t recalled = 0;

  static std::string text(const MessageFormat& /*format*/) { return "query"; }
};

/// Controller to machine: it has accepted the `Start` with this sequence number. It is sent again
/// whenever the phase in `work` changes.
struct Started {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine, .passive = true};

  std::uint64_t sequence = 0;
  std::shared_ptr<const WorkReport> work;  ///< It may be null.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("started", sequence);
  }
};

/// Controller to machine: the attempt with this sequence number has ended.
struct Done {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  std::uint64_t sequence = 0;
  bool needs_rework = false;
  Duration rework_time;  ///< The planned time of the next attempt, if rework is needed.
  /// The attempt failed, or the controller has lost track of it. The job is then in doubt.
  bool failed = false;
  std::shared_ptr<const WorkReport> work;  ///< It may be null.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("done", sequence);
  }
};

/// Controller to machine: work pauses until `Up`. It is sent again if the cause changes.
struct Down {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  Condition cause = Condition::broken;
  Duration repair;  ///< The expected time until the repair ends.

  static std::string text(const MessageFormat& /*format*/) { return "down"; }
};

/// Controller to machine: the machine can work again, and a paused attempt resumes.
struct Up {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  static std::string text(const MessageFormat& /*format*/) { return "up"; }
};

/// Controller to machine: something at the real machine needs a person. It is repeated after each
/// `Query` while that is so, and is sent once with no text afterwards. It changes no decision.
struct DeviceProblem {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  std::string description;

  static std::string text(const MessageFormat& /*format*/) { return "problem"; }
};

/// Controller to machine: the answer to a `Query`. It makes up for any lost report.
struct State {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine};

  std::uint64_t sequence = 0;  ///< The number of the last start that it accepted, or 0.
  bool busy = false;           ///< Whether that attempt has not yet ended.
  Condition condition = Condition::up;
  Duration repair;          ///< As in `Down`.
  std::uint64_t token = 0;  ///< The token of the `Query`.
  // These three repeat the last `Done`, which the agent may have missed.
  bool needs_rework = false;
  Duration rework_time;
  bool failed = false;

  std::shared_ptr<const WorkReport> work;  ///< For the attempt `sequence`. It may be null.
  /// Whether an operator starts each job. See agents/protocol/station_messages.h.
  bool is_station = false;
  std::uint64_t users_version = 0;  ///< The version of the `UserList` that a station has stored.

  /// The `Done` of an attempt that has ended.
  Done done() const { return {sequence, needs_rework, rework_time, failed, work}; }

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number(busy ? "state, busy with" : "state, done with", sequence);
  }
};

}  // namespace takt
