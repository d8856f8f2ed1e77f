#pragma once

#include <span>
#include <vector>

#include "planning/problem.h"

namespace takt::planning {

/// A task on a machine.
struct Pick {
  int task = 0;
  int machine = 0;
  Ticks not_before = 0;
  // Set by `Timekeeper`.
  Ticks ready = 0;  ///< when the job can be at the machine
  Ticks setup = 0;
  Ticks begin = 0;  ///< when both the job and the machine are there for it
  Ticks end = 0;
};

/// A plan: one way through each job's route, in an order that every job and machine keeps.
struct Draft {
  std::vector<Pick> picks;
  Ticks makespan = 0;
};

/// Times picks one after another, each as early as those before it allow.
class Timekeeper {
 public:
  explicit Timekeeper(const Problem& problem);

  /// The pick with its times, were it the next.
  Pick try_next(Pick pick) const;
  /// On the machine where it would end first.
  Pick try_soonest(int task) const;
  void add(const Pick& timed);

  Draft finish() { return std::move(draft_); }

 private:
  const Problem* problem_;
  Draft draft_;
  std::vector<int> last_of_machine_;  // places in the draft
  std::vector<int> last_of_job_;
};

Draft timed(const Problem& problem, std::span<const Pick> picks);

/// Each job's picks, in order.
using Ways = std::vector<std::vector<Pick>>;
Ways ways_of(const Problem& problem, const Draft& draft);

/// Takes the picks in order of their `begin`, as far as routes and assemblies allow. A pick whose
/// machine is `kNone` gets the one where it would end first.
Draft merged(const Problem& problem, const Ways& ways);

/// The way of least work, on no machines yet, to begin in turn as if nothing had to wait.
std::vector<Pick> shortest_way(const Problem& problem, int job);
Ways shortest_ways(const Problem& problem);

/// Weighted earliness, tardiness and rejects (Aribi et al., eq. 5).
double cost_of(const Problem& problem, const Draft& draft);

/// No draft has a shorter makespan.
Ticks lower_bound(const Problem& problem);

}  // namespace takt::planning
