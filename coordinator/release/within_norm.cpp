#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "coordinator/release/obstacle.h"
#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Periodic release within a workload norm (Zhong et al. 2020): a job is released if it raises no
/// machine's corrected load above the norm. The rules that also avoid starvation use the same
/// class, but have the trait `pulls`.
class WithinNorm : public Periodic {
 public:
  WithinNorm(ParameterReader& parameters, ReleaseContext::PullScope scope)
      : Periodic(parameters), norm_(parameters.positive_time("norm", 8)), scope_(scope) {}

  void on_order(const BookedOrder& order) override { new_orders_.insert(order.number); }

  void review(ReleaseContext& context) override {
    if (!new_orders_.empty()) list_waiting(context.pool().entries());
    const FloorView& floor = context.floor();
    const Time now = context.now();
    std::size_t gone = 0;
    for (Waiting& job : waiting_) {
      if (!job.is_gone && !job.obstacle.holds(floor, now)) consider(job, context);
      gone += job.is_gone ? 1 : 0;
    }
    if (gone * kJobsPerGone > waiting_.size())
      std::erase_if(waiting_, [](const Waiting& job) { return job.is_gone; });
  }

  void pull(ReleaseContext& context) override { context.feed_starving(scope_); }

  void on_release(Job& job) override {
    for (const auto& [operation, machine] : job.plan) {
      if (job.part->operations[operation].time_on(machine) == Duration()) has_instant_work_ = true;
    }
  }

  /// An operation that takes no time can change the load after the review of its instant. If that
  /// review were left out, it would be made up too late, and see the change.
  Time quiet_until(ReleaseContext& context) const override {
    return has_instant_work_ ? Time() : Periodic::quiet_until(context);
  }

 private:
  /// Jobs that have left the pool are cleared out when they are one in this many.
  static constexpr std::size_t kJobsPerGone = 8;

  struct Waiting {
    Pool::Key key;
    Obstacle obstacle;
    bool is_gone = false;
  };

  /// An order that is placed again may have changed, so its jobs lose their obstacles.
  void list_waiting(const Pool::Entries& pool) {
    std::vector<Waiting> before = std::exchange(waiting_, {});
    waiting_.reserve(pool.size());
    auto known = before.begin();
    for (const auto& [key, entry] : pool) {
      while (known != before.end() && known->key < key) ++known;
      const bool is_known =
          known != before.end() && known->key == key && !new_orders_.contains(key.job.order);
      waiting_.push_back({key, is_known ? std::move(known->obstacle) : Obstacle()});
    }
    new_orders_.clear();
  }

  void consider(Waiting& job, ReleaseContext& context) const {
    const auto entry = context.pool().entries().find(job.key);
    job.is_gone = entry == context.pool().entries().end();
    if (job.is_gone) return;
    std::optional<FixedRoute> route;
    if (scope_ == ReleaseContext::PullScope::any_route)
      route = context.best_route_for(entry, {.norm = norm_});
    if (!route) {
      route = context.best_route_for(entry);
      if (!may_go(entry, *route, context)) {
        job.obstacle = find_obstacle(entry, *route, context);
        return;
      }
    }
    context.release(entry, std::move(*route));
    job.is_gone = true;
  }

  /// A job whose own load is above the norm could never fit. It is released once the machines that
  /// it would overload have no other load, or when it cannot wait any longer.
  bool may_go(ReleaseContext::Entry entry, const FixedRoute& route,
              const ReleaseContext& context) const {
    bool fits = true;
    for (const Assignment& assignment : route) {
      const Duration job_load = load_of(route, assignment.machine, *entry->second.job);
      const Duration other_load = context.floor().load(assignment.machine);
      if (job_load > norm_ && cannot_wait(entry, context.now())) return true;
      if (other_load > Duration() && other_load + job_load > norm_) fits = false;
    }
    return fits;
  }

  /// Explains why the job, whose best route is `best`, has just been passed over.
  Obstacle find_obstacle(ReleaseContext::Entry entry, const FixedRoute& best,
                         const ReleaseContext& context) const {
    const Job& job = *entry->second.job;
    const bool is_fixed = !context.routes_depend_on_load();
    Obstacle obstacle(kNever);
    if (is_fixed) block_route(best, job, context.floor(), end_of_wait(entry), obstacle);
    if (is_fixed && scope_ == ReleaseContext::PullScope::best_route) return obstacle;
    for (const Sequence& sequence : entry->second.sequences) {
      // If this may become the best route, a machine without load does not block it.
      const Duration least_room = is_fixed ? Duration(-1) : Duration();
      if (!block_sequence(sequence, job, context.floor(), least_room, obstacle)) return {};
      if (!is_fixed && may_exceed_norm(sequence, job)) obstacle.end_by(end_of_wait(entry));
    }
    return obstacle;
  }

  /// Adds the machine of the route that is furthest from having room.
  void block_route(const FixedRoute& route, const Job& job, const FloorView& floor, Time latest,
                   Obstacle& obstacle) const {
    const auto room_on = [&](MachineId machine) {
      return std::max(norm_ - load_of(route, machine, job), Duration());
    };
    const MachineId fullest = std::ranges::max(route, {}, [&](const Assignment& each) {
                                return floor.load(each.machine) - room_on(each.machine);
                              }).machine;
    obstacle.require(fullest, room_on(fullest));
    for (const Assignment& each : route) {
      if (load_of(route, each.machine, job) > norm_) obstacle.end_by(latest);
    }
  }

  /// Adds the machines of the operation that is furthest from having room on any of them. It
  /// returns false if each operation, taken alone, has room somewhere.
  bool block_sequence(const Sequence& sequence, const Job& job, const FloorView& floor,
                      Duration least_room, Obstacle& obstacle) const {
    const auto room_on = [&](MachineId machine, std::size_t position) {
      return std::max(norm_ - corrected_load(job, {sequence[position], machine}, position),
                      least_room);
    };
    std::pair<Duration, std::size_t> fullest;
    for (std::size_t position = 0; position < sequence.size(); ++position) {
      Duration excess = kNever.since_zero();
      for (const auto& [machine, time] : job.part->operations[sequence[position]].times) {
        const Duration room = room_on(machine, position);
        if (room >= Duration()) excess = std::min(excess, floor.load(machine) - room);
      }
      fullest = std::max(fullest, {excess, position});
    }
    if (fullest.first <= Duration()) return false;
    for (const auto& [machine, time] : job.part->operations[sequence[fullest.second]].times)
      obstacle.require(machine, room_on(machine, fullest.second));
    return true;
  }

  /// Whether some choice of machines would give one of them more than the norm from this job alone.
  bool may_exceed_norm(const Sequence& sequence, const Job& job) const {
    std::map<MachineId, Duration> loads;
    for (std::size_t position = 0; position < sequence.size(); ++position) {
      for (const auto& [machine, time] : job.part->operations[sequence[position]].times) {
        loads[machine] += corrected_load(job, {sequence[position], machine}, position);
        if (loads[machine] > norm_) return true;
      }
    }
    return false;
  }

  Duration norm_;
  ReleaseContext::PullScope scope_;
  bool has_instant_work_ = false;
  /// The pool in its order, side by side in memory, because each review passes over all of it.
  std::vector<Waiting> waiting_;
  std::set<OrderNumber> new_orders_;
};

}  // namespace

Rule on_best_route(ParameterReader& parameters, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<WithinNorm>(parameters, ReleaseContext::PullScope::best_route);
}

Rule on_any_route(ParameterReader& parameters, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<WithinNorm>(parameters, ReleaseContext::PullScope::any_route);
}

}  // namespace takt::release
