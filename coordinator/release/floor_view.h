#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "agents/protocol/facts.h"

namespace takt {

/// The load that the operation at `position` in a job's plan puts on its machine: its time over its
/// place in the route, counted from 1, as work that is further off weighs less (Oosterman, Land and
/// Gaalman 2000).
Duration corrected_load(const Job& job, const Assignment& assignment, std::size_t position);

/// The floor as the coordinator knows it: from what it has released, and from messages. Each report
/// is an absolute value, so a later one makes up for any that were lost.
class FloorView {
 public:
  explicit FloorView(std::vector<MachineId> machines) : machines_(std::move(machines)) {}

  /// A job goes to the floor. An `urgent` one stops further urgent pulls to its first machine.
  const Booking& book(const Job& job, bool urgent);
  const Booking& book(Booking booking);
  void on_contact(const Contact& contact);
  void on_progress(const Progress& progress);
  void on_status(MachineId machine, std::shared_ptr<const MachineStatus> status);
  /// The job has finished or been withdrawn. It does no harm to say so twice.
  void clear(JobId id);

  const std::vector<MachineId>& machines() const { return machines_; }
  /// The jobs from the pool that have work left.
  std::size_t jobs() const { return jobs_; }
  /// The corrected load of released operations that are not yet done.
  Duration load(MachineId machine) const { return known(machine).load; }
  /// It is idle, and no released job is on its way there for a first operation.
  bool is_starving(MachineId machine) const;
  /// It can work, and no job that waits for it is past its planned start.
  bool lacks_urgent_work(MachineId machine, Duration allowance, Time now) const;

 private:
  struct KnownMachine {
    Duration load;
    std::shared_ptr<const MachineStatus> status;
    bool silent = false;
    int incoming = 0;
    int incoming_urgent = 0;
  };
  struct OpenBooking : Booking {
    std::size_t cleared = 0;
  };

  const KnownMachine& known(MachineId machine) const;
  KnownMachine& find_or_add(MachineId machine);
  void clear_up_to(OpenBooking& booking, std::size_t done);

  std::vector<MachineId> machines_;
  std::vector<KnownMachine> known_;
  KnownMachine unknown_;
  std::map<JobId, OpenBooking> bookings_;
  std::size_t jobs_ = 0;
};

}  // namespace takt
