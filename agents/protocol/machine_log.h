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
  Time start;
  Time end;
  ScheduledOperation::Outcome outcome = ScheduledOperation::Outcome::done;
  double rejects = 0;
};

/// What a simulated machine needs to know of a job, beyond its `Start`.
struct Workpiece {
  std::uint64_t key = 0;  ///< its `job_key`
  std::optional<double> fatigue;
  std::optional<double> recovery;
};

/// Where simulated machines keep their records.
class MachineLog {
 public:
  MachineLog() = default;
  MachineLog(const MachineLog&) = delete;
  MachineLog& operator=(const MachineLog&) = delete;
  virtual ~MachineLog() = default;

  virtual Workpiece workpiece(const Start& command) const = 0;
  /// Once it has ended, or the run has.
  virtual void note(const Attempt& attempt) = 0;
  virtual void note(const Outage& outage) = 0;
};

}  // namespace takt
