#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// The facts of each suspended agent, and of the coordinator. A machine that is left out has none.
using Journals = std::map<Address, std::vector<Fact>>;

/// A job that exists for certain, in exactly this state.
struct LiveJob {
  std::shared_ptr<const Job> job;
  Address place;  ///< Its holder, or the agent to which it is on its way.
  bool is_in_flight = false;
};

/// An earlier state of a job, which may have gone further since.
struct JobTrace {
  std::shared_ptr<const Job> job;
  /// Set if it is a stage's copy of a job that is on a machine which has lost its jobs.
  MachineId lost_at;
  std::uint32_t started = 0;  ///< Then as in `RoutedJob`.
};

/// All that the intact journals say about one order.
struct FoundOrder {
  std::map<PartIndex, LiveJob> live;
  std::map<PartIndex, JobTrace> traces;  ///< The most advanced trace of each job.
  std::optional<Revise> revise;          ///< The latest.
  bool is_cancelled = false;
  std::set<Address> remembered_by;  ///< The stages that wait for a `Forget`.
  std::vector<HistoryEvent> pending_events;

  /// The live jobs, and then the traces of the other jobs.
  std::vector<const Job*> jobs() const;
};

/// Works out from the agents' facts which journals can be trusted, and where the jobs are. The
/// agents were all suspended when they gave their facts, so nothing has moved between them.
class FloorSurvey {
 public:
  /// `journals` must outlive it.
  FloorSurvey(const Directory& directory, const Journals& journals);

  /// Why the agent's journal cannot be trusted. It is empty for a machine that was left out.
  const std::map<Address, JournalFault::Reason>& faults() const { return faults_; }
  /// Whether the agent still holds what its journal says. A fenced machine does not, nor
  /// does an agent that has missed the end of a recovery.
  bool keeps_jobs(Address agent) const;
  bool is_any_stage_lost() const;
  /// Whether a machine that has lost its jobs may still get a command to start one.
  bool must_wait_for_leases() const { return must_wait_; }
  /// Whether it is certain that no job has left the pool beyond those that the coordinator's
  /// journal knows of.
  bool is_pool_known() const;

  /// The highest epoch that any journal gives for the machine.
  std::uint32_t epoch_of(MachineId machine) const;
  /// The last attempt that a machine may have started at a job that it holds.
  std::uint32_t started_attempt(Address machine, const Job& job) const;
  const std::map<OrderNumber, FoundOrder>& orders() const { return orders_; }

 private:
  /// What is looked up more than once in one agent's facts.
  struct Summary {
    JournalState state;
    JournalPosition position;
    std::uint32_t epoch = 0;
    std::map<Address, LinkCount> links;
    std::optional<Start> running;
  };

  void summarize(Address agent, const std::vector<Fact>& facts);
  void raise_epoch(Address agent, std::uint32_t epoch);
  void find_stale_journals();
  /// Whether `witness` has seen more of the agent than the agent's journal has, by this fact.
  bool disproves(Address witness, const Fact& fact, Address& agent) const;
  LinkCount link(Address agent, Address peer) const;

  void read_fact(Address agent, const Fact& fact);
  void read_outdated_fact(const Fact& fact);
  void read_outgoing(Address sender, const Outgoing& outgoing);
  void add_trace(JobTrace trace);
  void add_revise(const Revise& revise);

  const Directory* directory_;
  const Journals* journals_;
  std::map<Address, Summary> summaries_;
  std::map<Address, JournalFault::Reason> faults_;
  /// The agents that have missed the end of a recovery. Their journals may be sound, but that
  /// recovery has since moved their jobs on.
  std::set<Address> outdated_;
  std::map<MachineId, std::uint32_t> epochs_;
  std::map<OrderNumber, FoundOrder> orders_;
  /// The leases that the coordinator has granted, and not yet reported to their stages.
  std::map<Leg, std::uint32_t> leases_;
  bool must_wait_ = false;
};

}  // namespace takt
