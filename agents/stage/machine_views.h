#pragma once

#include <memory>
#include <vector>

#include "agents/agent.h"
#include "agents/dispatch/queue.h"
#include "agents/forecast/forecaster.h"
#include "agents/settings.h"

namespace takt {

/// The jobs that a stage has sent towards a machine, and that the machine is not known to have
/// seen. Counting them is what keeps a burst from piling onto one machine.
class InFlightJobs {
 public:
  std::uint64_t sent() const { return sent_; }
  bool empty() const { return ticket_queue_.empty(); }
  QueuedWork waiting() const { return {ticket_queue_.tickets(), ticket_queue_.work()}; }

  void add(const Ticket& ticket) {
    ticket_queue_.push(ticket);
    ++sent_;
  }
  /// The machine has seen the first `count` that were ever sent.
  void seen(std::uint64_t count) {
    while (!ticket_queue_.empty() && sent_ - ticket_queue_.size() < count) ticket_queue_.erase(0);
  }
  /// For jobs sent without a word from the machine, where no receipt may ever come.
  void clear() { seen(sent_); }

 private:
  TicketQueue ticket_queue_;
  std::uint64_t sent_ = 0;
};

/// What a stage knows of one of its machines. Until it hears otherwise, the machine is idle.
struct MachineView {
  MachineProfile profile;
  std::shared_ptr<const MachineStatus> status = std::make_shared<MachineStatus>();
  Time status_time;
  Duration queued_work;
  InFlightJobs in_flight;
  bool silent = false;

  bool is_idle() const { return status->is_idle() && in_flight.empty() && !silent; }

  /// Hands `job` to the machine. `ticket` has its time and setup there.
  void send(JobPtr job, const Ticket& ticket, Turn& turn);
};

class MachineViews {
 public:
  explicit MachineViews(const StageSettings& settings);

  /// Null for a machine of another stage.
  MachineView* find(MachineId machine) {
    return machine.index() < by_id_.size() ? by_id_[machine.index()] : nullptr;
  }
  /// It throws `std::out_of_range` for a machine of another stage.
  MachineView& at(MachineId machine);
  const std::vector<MachineView>& all() const { return views_; }

  /// The idle machine on which `operation` would take least, or null. It sets the ticket's time and
  /// setup to those on that machine.
  MachineView* quickest_idle(const Operation& operation, Ticket& ticket);

  /// A status older than the last is ignored.
  void on_status(MachineId machine, std::shared_ptr<const MachineStatus> status, Time now);
  void on_contact(const Contact& contact);
  /// Not if it is silent, or newer than this stage's settings.
  bool takes_jobs(MachineId machine) {
    const MachineView* view = find(machine);
    return view != nullptr && !view->silent;
  }
  /// Never, for a machine of another stage.
  bool is_silent(MachineId machine) {
    const MachineView* view = find(machine);
    return view != nullptr && view->silent;
  }

 private:
  StageId stage_;
  std::vector<MachineView> views_;
  std::vector<MachineView*> by_id_;
};

}  // namespace takt
