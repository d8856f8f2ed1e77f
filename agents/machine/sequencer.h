#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "agents/agent.h"
#include "agents/dispatch/dispatch_rule.h"
#include "agents/dispatch/queue.h"
#include "agents/settings.h"

namespace takt {

/// Decides which job in a machine's queue starts next, and whether it starts now. A machine agent
/// owns exactly one: it sequences by priority, just in time, or by plan.
///
/// The agent passes every event on, unless jobs simply start in order of arrival. A hook that
/// returns `bool` says whether the agent must look at its queue again.
class Sequencer {
 public:
  Sequencer() = default;
  Sequencer(const Sequencer&) = delete;
  Sequencer& operator=(const Sequencer&) = delete;
  virtual ~Sequencer() = default;

  /// Returns the position of the job to start. The queue is not empty, and the machine has been
  /// idle since `free_since`. If no job should start yet, it sets an alarm and returns nothing.
  virtual std::optional<std::size_t> pick(Queue& queue, Time free_since, Turn& turn) = 0;

  /// Brings the job's fixed route up to date. It returns true if the current operation now belongs
  /// on another machine, so that the job must go back to its stage.
  virtual bool redirect(Job& /*job*/) const { return false; }

  /// The job has started, and is expected to take `length` with its setup.
  virtual void on_start(const Job& /*job*/, Duration /*length*/, Turn& /*turn*/) {}
  virtual void on_workload(StageId /*stage*/, const Workload& /*workload*/) {}
  virtual bool on_cancel(OrderNumber /*order*/) { return false; }
  virtual bool on_contact(const Contact& /*contact*/) { return false; }
  /// `running` is null if the machine runs no job.
  virtual bool on_programme(const Programme& /*programme*/, const Job* /*running*/) {
    return false;
  }
};

/// Makes the sequencer that the routing rule needs. `settings` and `rule` must outlive it.
std::unique_ptr<Sequencer> make_sequencer(const MachineSettings& settings, DispatchRule& rule);

}  // namespace takt
