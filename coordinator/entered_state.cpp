#include "coordinator/entered_state.h"

#include <algorithm>
#include <map>
#include <utility>

#include "coordinator/release/release_router.h"
#include "coordinator/remaining_routes.h"
#include "coordinator/route_times.h"

namespace takt {
namespace {

using JobState = ShopState::JobState;
using JobStates = std::span<const JobState>;

/// A shop's state, with new jobs that have only the remaining work of the real ones.
class EnteredState {
 public:
  EnteredState(const std::shared_ptr<const FloorSettings>& floor, const ShopState& real)
      : floor_(floor.get()),
        times_(floor),
        routes_(*floor, real),
        state_{real.now, {}, real.machines, real.first_wanted, real.lists_operations} {
    for (auto first = real.jobs.begin(); first != real.jobs.end();) {
      const auto end = std::find_if(first, real.jobs.end(), [&](const JobState& each) {
        return each.job->id.order != first->job->id.order;
      });
      add_order({first, end});
      first = end;
    }
    fix_routes();
    // A scenario gives a machine's setup family, but not its last job.
    for (ShopState::MachineState& machine : state_.machines)
      machine.tooling = {.family = machine.tooling.family};
  }

  const ShopState& state() const { return state_; }
  /// The index that an operation of a new job has in the real job's part.
  OperationIndex source_of(JobId job, OperationIndex operation) const {
    return sources_[position_of(job)].at(operation);
  }

 private:
  std::size_t position_of(JobId job) const {
    const auto id_of = [](const JobState& each) { return each.job->id; };
    return std::ranges::lower_bound(state_.jobs, job, {}, id_of) - state_.jobs.begin();
  }

  /// The parts keep their indices. One that has no job is left without a route, below the root.
  std::shared_ptr<const Product> remaining_product(JobStates jobs) {
    auto product = std::make_shared<Product>();
    product->id = jobs.front().job->product;
    product->parts.resize(jobs.back().job->id.part + 1, Part{.parent = 0});
    for (const JobState& each : jobs) {
      const Job& job = *each.job;
      if (job.is_finished()) continue;
      Reshaped rest = routes_.of(each);
      if (each.machine) rest.part.operations.front().set_underway(each.machine, each.left);
      rest.part.parent = job.part->joins == kNoPart ? 0 : job.part->joins;
      product->parts[job.id.part] = std::move(rest.part);
      sources_.push_back(std::move(rest.sources));
    }
    product->parts.front().parent = kNoPart;
    product->derive();
    return product;
  }

  void add_order(JobStates jobs) {
    if (std::ranges::all_of(jobs, [](const JobState& each) { return each.job->is_finished(); })) {
      state_.jobs.insert(state_.jobs.end(), jobs.begin(), jobs.end());
      sources_.resize(state_.jobs.size());
      return;
    }
    const Job& first = *jobs.front().job;
    Order order{first.order_id, remaining_product(jobs), state_.now, first.due};
    order.terms.early_cost = first.early_cost;
    order.terms.late_cost = first.late_cost;
    const Time ready = end_of_transport(jobs, floor_->transport, state_.now);
    const std::vector<Time> starts = jobs.size() > 1 && first.has_due_date()
                                         ? times_.latest_starts(order, order.due)
                                         : std::vector<Time>();
    for (const JobState& each : jobs) {
      const Job& real = *each.job;
      if (real.is_finished()) continue;
      auto job = std::make_shared<Job>(real.id.order, order, real.id.part);
      if (!real.latest_ends.empty())
        job->latest_ends = times_.latest_ends(order, real.id.part, starts);
      state_.jobs.push_back(
          {std::move(job), ready > state_.now ? std::max(each.release, ready) : each.release});
    }
  }

  /// A route may depend on the load of earlier ones, so they are fixed in the sequence of a
  /// coordinator's releases: running jobs first, and an assembly after the last of its parts.
  void fix_routes() {
    FloorView view({});
    ReleaseRouter router(floor_->stages.at(0).rules, view);
    if (!router.fixes_routes()) return;
    std::vector<JobState*> releases;
    for (JobState& each : state_.jobs) {
      if (each.job->awaited == 0 && !each.job->is_finished()) releases.push_back(&each);
    }
    std::ranges::stable_sort(releases, {}, [&](const JobState* each) {
      return std::pair(!each->job->part->operations.front().is_underway,
                       std::max(each->release, state_.now));
    });
    std::map<JobId, std::uint32_t> parts_released;
    for (JobState* next : releases) {
      while (true) {
        auto job = std::make_shared<Job>(*next->job);
        std::vector<Sequence> sequences;
        job->fix_route(router.best(*job, sequences).value());
        view.book(*job, false);
        const JobId assembly{job->id.order, job->part->joins};
        next->job = std::move(job);
        if (assembly.part == kNoPart) break;
        next = &state_.jobs[position_of(assembly)];
        if (++parts_released[assembly] < next->job->awaited) break;
      }
    }
  }

  const FloorSettings* floor_;
  RouteTimes times_;
  RemainingRoutes routes_;
  ShopState state_;
  std::vector<std::vector<OperationIndex>> sources_;  // Parallel to `state_.jobs`.
};

}  // namespace

Time end_of_transport(std::span<const JobState> jobs, const Transport& transport, Time now) {
  Time first = kNever;
  Time last_part = now;
  for (const JobState& each : jobs) {
    const Job& job = *each.job;
    if (each.machine) return now;
    if (job.awaited > 0) continue;
    Time there = now;
    for (const Origin& origin : job.origins) {
      if (origin.next)
        there = std::max(there, origin.left + transport.between(origin.stage, origin.next));
    }
    if (job.is_finished()) {
      last_part = std::max(last_part, there);
    } else {
      first = std::min(first, there);
    }
  }
  return first != kNever ? first : last_part;
}

Projected project_as_entered(const std::shared_ptr<const FloorSettings>& floor,
                             const ShopState& state) {
  const EnteredState entered(floor, state);
  Projected result = project(*floor, entered.state(), HandOut::underway_first);
  if (!result.operations) return result;
  auto operations = std::make_shared<std::vector<ProjectedOperation>>(*result.operations);
  for (ProjectedOperation& each : *operations)
    each.operation = entered.source_of(each.job, each.operation);
  result.operations = std::move(operations);
  return result;
}

}  // namespace takt
