#pragma once

#include <optional>

#include "agents/protocol/controller_messages.h"
#include "shop/run_record.h"

namespace takt {

/// One attempt at an operation, as its machine saw it.
struct Attempt {
  MachineId machine;
  Start command;
  Time setup_start;
  Time start;  ///< When the setup ended and processing began.
  Time end;
  ScheduledOperation::Outcome outcome = ScheduledOperation::Outcome::done;
  double rejects = 0;  ///< The expected number of rejects that the worker's fatigue caused.
};

/// What a simulated machine needs to know of a job, beyond its `Start`.
struct Workpiece {
  std::uint64_t key = 0;           ///< The job's `job_key`.
  std::optional<double> fatigue;   ///< If set, the part's rate replaces the worker's.
  std::optional<double> recovery;  ///< If set, the part's rate replaces the worker's.
};

/// Receives the records of simulated machines, and gives them the details of their jobs. It is
/// called on the thread that runs the machines.
class MachineLog {
 public:
  MachineLog() = default;
  MachineLog(const MachineLog&) = delete;
  MachineLog& operator=(const MachineLog&) = delete;
  virtual ~MachineLog() = default;

  /// Looks up the job that `command` starts.
  virtual Workpiece workpiece(const Start& command) const = 0;
  /// Each of these is called once, when the attempt or the outage has ended, or when the run ends.
  virtual void note(const Attempt& attempt) = 0;
  virtual void note(const Outage& outage) = 0;
};

}  // namespace takt
