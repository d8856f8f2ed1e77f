#pragma once

#include <map>
#include <memory>
#include <set>

#include "agents/agent.h"
#include "coordinator/order_book.h"
#include "planning/itineraries.h"

namespace takt {

/// Keeps a plan for all open orders, from what machines report. By the rules of Aribi et al. it
/// plans again or shifts right. It stores nothing: after a restart, a job on the floor keeps the
/// itinerary that it carries, and rejoins the plan when it next starts an operation.
class Planner {
 public:
  struct Parameters {
    std::string method;
    std::int64_t iterations = 0;
    std::optional<Duration> long_repair;  ///< by default, the plan's mean operation

    static Parameters read(ParameterReader& parameters);
  };

  Planner(Parameters parameters, CoordinatorSettings settings);

  void add(const BookedOrder& order);
  void cancel(OrderNumber order, Time now);
  void remove(OrderNumber order);
  void on_underway(const Underway& underway, Time now);
  void on_status(MachineId machine, std::shared_ptr<const MachineStatus> status, Time now);
  void on_contact(const Contact& contact, Turn& turn);
  /// The result of its own chore.
  void on_programme(const Programme& proposal);

  /// If so, `update` is to be called once the instant has settled.
  bool needs_update() const { return must_shift_ || (must_replan_ && !is_planning_); }
  void update(Turn& turn);

  /// `kNever` for a job that is not planned yet.
  Time start_of(JobId id) const;
  std::optional<Time> end_of(OrderNumber order) const;
  /// Gives a planned job its itinerary, as it goes to the floor.
  void on_release(Job& job);

 private:
  struct TrackedJob {
    std::shared_ptr<const Order> order_spec;
    Itinerary itinerary;  ///< with no visits until it is planned or heard of
    bool is_on_floor = false;
    std::size_t begun = 0;
    Time busy_until;  ///< with the last of those
    Time planned_end;
  };
  struct TrackedMachine {
    std::shared_ptr<const MachineStatus> status = std::make_shared<MachineStatus>();
    Time reported_at;
  };

  Snapshot snapshot(Time now) const;
  std::vector<Itinerary> itineraries() const;
  bool is_running(const TrackedJob& job) const;
  bool has_substitute(MachineId machine) const;
  void shift_right(Turn& turn);

  CoordinatorSettings settings_;
  Parameters parameters_;
  std::map<JobId, TrackedJob> jobs_;
  std::map<MachineId, TrackedMachine> machines_;
  std::set<Address> silent_;
  Programme programme_;
  Interval span_;  ///< of the plan, from when it was last made anew
  Duration mean_operation_;
  std::uint64_t plan_count_ = 0;
  bool must_replan_ = false;
  bool must_shift_ = false;
  bool is_planning_ = false;
};

}  // namespace takt
