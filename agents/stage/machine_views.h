#pragma once

#include <memory>
#include <span>
#include <vector>

#include "agents/agent.h"
#include "agents/dispatch/queue.h"
#include "agents/forecast/forecaster.h"
#include "agents/settings.h"

namespace takt {

/// The jobs that a stage has sent to a machine, and that the machine has not yet confirmed. The
/// stage adds them to the machine's forecasts, so that a burst of jobs does not all go to one
/// machine.
class InFlightJobs {
 public:
  /// The number of jobs that were ever added.
  std::uint64_t sent() const { return sent_; }
  bool empty() const { return ticket_queue_.empty(); }
  QueuedWork waiting() const { return QueuedWork::in(ticket_queue_); }

  void add(const Ticket& ticket) {
    ticket_queue_.push(ticket);
    ++sent_;
  }
  /// Drops the first `count` jobs that were ever added, which the machine has now received.
  void seen(std::uint64_t count) {
    while (!ticket_queue_.empty() && sent_ - ticket_queue_.size() < count) ticket_queue_.erase(0);
  }
  /// Drops all jobs. It is for when no receipt can be expected.
  void clear() { seen(sent_); }

 private:
  TicketQueue ticket_queue_;
  std::uint64_t sent_ = 0;
};

/// Dispatches `job` to a machine, which begins a new leg. See `Job::receipt` for `receipt`.
void begin_leg(JobPtr job, const Ticket& ticket, MachineId machine, std::uint64_t receipt,
               Turn& turn);

/// What a stage knows about one of its machines. Until the first status, the machine counts as
/// idle.
struct MachineView {
  MachineProfile profile;
  std::shared_ptr<const MachineStatus> status = std::make_shared<MachineStatus>();
  Time status_time;      ///< When `status` was received.
  Duration queued_work;  ///< The sum of the times in the queue of `status`.
  InFlightJobs in_flight;
  bool silent = false;
  bool out_of_use = false;
  /// Whether its last heartbeat or forecast said so. It is kept only where there are heartbeats.
  bool broken = false;
  /// The calendar of the settings, if `profile` has a `MachineUse`'s maintenance added to it.
  std::optional<Calendar> planned_shifts;
  std::uint64_t use_version = 0;
  bool is_former = false;  ///< See `StageSettings::former_machines`.

  /// The number of `status`, or nothing before the first status.
  std::optional<std::uint64_t> heard() const {
    return status->number > 0 ? std::optional(status->number) : std::nullopt;
  }
  bool takes_jobs() const { return !silent && !out_of_use; }

  bool is_idle() const { return status->is_idle() && in_flight.empty() && takes_jobs(); }

  /// Begins a leg at this machine, and counts the job as in flight. `ticket` has its time and setup
  /// there.
  void send(JobPtr job, const Ticket& ticket, Turn& turn);
};

/// A stage's views of all its machines. A pointer to a view stays valid as long as this object.
class MachineViews {
 public:
  explicit MachineViews(const StageSettings& settings);

  /// Null for a machine of another stage.
  MachineView* find(MachineId machine) {
    return machine.index() < by_id_.size() ? by_id_[machine.index()] : nullptr;
  }
  /// It throws `std::out_of_range` for a machine of another stage.
  MachineView& at(MachineId machine);
  /// Like `find`, for a machine that `operation` names. It is also null for a former machine, if a
  /// present one can do the operation.
  MachineView* find_for(const Operation& operation, MachineId machine) {
    MachineView* view = find(machine);
    return view != nullptr && view->is_former && has_present_machine(operation) ? nullptr : view;
  }
  /// Whether `operation` names any machine of this stage, present or former.
  bool can_do(const Operation& operation);
  const std::vector<MachineView>& all() const { return views_; }
  /// What `find` returns, indexed by `MachineId`.
  std::span<MachineView* const> by_id() const { return by_id_; }
  /// Whether every machine takes jobs, and none is a former one.
  bool all_take_jobs() const { return all_take_jobs_; }
  /// The number of machines that are not former ones.
  std::uint32_t present() const { return present_; }

  /// Returns the idle machine with the shortest setup plus processing time for `operation`, and
  /// writes those two times into the ticket. It returns null if no eligible machine is idle.
  MachineView* quickest_idle(const Operation& operation, Ticket& ticket);

  /// It ignores a status that is not newer than the last one.
  void on_status(MachineId machine, std::shared_ptr<const MachineStatus> status, Time now);
  void on_contact(const Contact& contact);
  void on_clock_step(Duration step) {
    for (MachineView& view : views_) view.status_time += step;
  }
  /// Returns whether the machine was broken, and is not any more.
  bool on_beat(MachineId machine, const Beat& beat);
  /// Takes the heartbeat of a machine with other settings, under which it may publish no status.
  void on_other_settings(MachineId machine, const Beat& beat);
  /// Returns whether the machine has come back into use.
  bool on_use(MachineId machine, const MachineUse& use);
  /// False if the machine is silent, out of use, or not in this stage's settings.
  bool takes_jobs(MachineId machine) {
    const MachineView* view = find(machine);
    return view != nullptr && view->takes_jobs();
  }
  /// Whether it is silent or out of use. It is false for a machine of another stage.
  bool is_absent(MachineId machine) {
    const MachineView* view = find(machine);
    return view != nullptr && !view->takes_jobs();
  }

 private:
  bool has_present_machine(const Operation& operation);
  void update_all_take_jobs();

  bool all_take_jobs_ = false;
  StageId stage_;
  std::uint32_t present_ = 0;
  std::vector<MachineView> views_;
  std::vector<MachineView*> by_id_;
};

}  // namespace takt
