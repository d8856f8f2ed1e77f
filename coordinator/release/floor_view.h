#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "agents/protocol/facts.h"

namespace takt {

/// The load that the operation at `position` of a job's fixed route puts on its machine. It is the
/// processing time divided by the operation's number in the route, counted from 1, so work that is
/// further away counts less (Oosterman, Land and Gaalman 2000). For an assembly, the count includes
/// the operations that come before it. The machine must be eligible.
Duration corrected_load(const Job& job, const Assignment& assignment, std::size_t position);

/// What the release rules know of the floor: the load of each machine, and which machines lack
/// work. It is built from the coordinator's own releases and from messages. Each message has an
/// absolute value, so a later one makes up for any that were lost.
class FloorView {
 public:
  explicit FloorView(std::vector<MachineId> machines) : machines_(std::move(machines)) {}

  /// Adds the load of a job that is being released, and returns the record to store. The reference
  /// is valid until `clear`. An `urgent` job counts as urgent work for its first machine until its
  /// first operation is done.
  const Booking& book(const Job& job, bool urgent);
  /// The same, for a record that is restored from the journal.
  const Booking& book(Booking booking);
  void on_contact(const Contact& contact);
  void on_progress(const Progress& progress);
  void on_status(MachineId machine, std::shared_ptr<const MachineStatus> status);
  /// Removes the remaining load of a job that has finished or been withdrawn. It ignores an unknown
  /// job, so it is safe to repeat. It returns whether the job was booked.
  bool clear(JobId id);
  std::vector<JobId> booked_jobs() const;

  const std::vector<MachineId>& machines() const { return machines_; }
  /// The number of jobs that were released from the pool and have work left. Assemblies do not
  /// count.
  std::size_t jobs() const { return jobs_; }
  /// The corrected load of released operations that are not yet done.
  Duration load(MachineId machine) const { return known(machine).load; }
  /// Whether the machine is reachable and idle, and no released job is coming to it for a first
  /// operation.
  bool is_starving(MachineId machine) const;
  /// Whether the machine is reachable and able to work, and has no urgent job coming or in its
  /// queue. A queued job is urgent if its planned start, with `allowance` per operation, has been
  /// reached.
  bool lacks_urgent_work(MachineId machine, Duration allowance, Time now) const;

 private:
  struct KnownMachine {
    Duration load;
    std::shared_ptr<const MachineStatus> status;
    bool silent = false;
    /// The released jobs whose first operation is on this machine and is not done yet.
    int incoming = 0;
    int incoming_urgent = 0;
  };
  struct OpenBooking : Booking {
    /// The number of leading `loads` whose operations are done.
    std::size_t cleared = 0;
  };

  const KnownMachine& known(MachineId machine) const {
    return machine.index() < known_.size() ? known_[machine.index()] : unknown_;
  }
  KnownMachine& find_or_add(MachineId machine);
  void clear_up_to(OpenBooking& booking, std::size_t done);

  std::vector<MachineId> machines_;
  std::vector<KnownMachine> known_;
  KnownMachine unknown_;
  std::map<JobId, OpenBooking> bookings_;
  std::size_t jobs_ = 0;
};

}  // namespace takt
