#include "node/api/snapshot_order.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "shop/text.h"
#include "shop/work_in_progress.h"

namespace takt {
namespace {

using OperationNames = std::set<std::string>;

/// The work that an order has left, with the ids of the scenario.
struct WorkLeft {
  /// It has all the parts of the order. The operations that are running have their whole times.
  Product product;
  std::vector<RunningOperation> running;
  /// Some of the finished operations: those that are still known.
  OperationNames finished;
};

void translate(Operation& operation, const Names& names, Scenario& scenario) {
  operation.stage = scenario.names.stages.find(names.stages[operation.stage]);
  if (operation.family)
    operation.family = scenario.names.families.intern(names.families[operation.family]);
  operation.is_underway = false;
  std::vector<MachineTime> times;
  if (operation.stage) {
    for (const MachineId machine : scenario.plant.stages[operation.stage.index()].machines) {
      if (const auto time =
              operation.time_on(names.machines.find(scenario.names.machines[machine])))
        times.push_back({machine, *time});
    }
  }
  if (times.empty()) {
    throw InputError({}, fmt::format("no machine of the shop can do its operation {} any more",
                                     quote(operation.name)));
  }
  operation.times = std::move(times);
}

WorkLeft work_left_of(const Order& accepted, std::span<const ShopState::JobState> jobs,
                      const RemainingRoutes& routes, const Names& names, Scenario& scenario) {
  WorkLeft left{.finished = {accepted.done.begin(), accepted.done.end()}};
  for (const Part& part : accepted.product->parts) {
    left.product.parts.push_back({.name = part.name,
                                  .parent = part.parent,
                                  .fatigue = part.fatigue,
                                  .recovery = part.recovery});
  }
  for (const ShopState::JobState& each : jobs) {
    const Job& job = *each.job;
    for (OperationIndex i = 0; i < job.state.marks.size(); ++i) {
      if (job.state.marks[i] == RouteState::Mark::done)
        left.finished.insert(job.part->full_name(i));
    }
    Part rest = routes.of(each).part;
    for (Operation& operation : rest.operations) translate(operation, names, scenario);
    if (each.machine) {
      const MachineId machine = scenario.names.machines.find(names.machines[each.machine]);
      left.running.push_back({job.part->full_name(job.operation), machine, each.left});
    }
    Part& part = left.product.parts.at(job.id.part);
    part.operations = std::move(rest.operations);
    part.route = std::move(rest.route);
  }
  left.product.derive();
  return left;
}

/// Finds few names for `done` that leave a product with only the given operations.
class DoneNames {
 public:
  DoneNames(const Product& whole, const WorkLeft& left) : finished_(&left.finished) {
    for (const Part& part : left.product.parts) {
      for (OperationIndex i = 0; i < part.operations.size(); ++i) open_.insert(part.full_name(i));
    }
    OperationNames begun_paths;
    for (const RunningOperation& running : left.running)
      begun_paths.insert(running.operation.substr(0, running.operation.rfind('/') + 1));
    std::vector<bool> has_begun;
    for (const Part& part : whole.parts) {
      const bool is_implied = part.parent != kNoPart && has_begun[part.parent];
      const std::size_t before = names_.size();
      if (!is_implied) name_in(part.route, part);
      has_begun.push_back(is_implied || names_.size() > before || begun_paths.contains(part.path));
    }
  }

  std::vector<std::string> take() { return std::move(names_); }

 private:
  static bool has_any(const OperationNames& names, const Part& part, OperationIndex first,
                      OperationIndex end) {
    for (OperationIndex i = first; i < end; ++i) {
      if (names.contains(part.full_name(i))) return true;
    }
    return false;
  }

  void name_in(const Route& route, const Part& part) {
    const auto current = std::ranges::find_if(
        route, [&](const Step& step) { return has_any(open_, part, step.first, step.end); });
    const std::size_t before = names_.size();
    if (current != route.end()) name_in_branches(*current, part, open_);
    if (names_.size() > before || current == route.begin()) return;
    const Step& last = current[-1];
    if (last.kind == Step::Kind::operation) names_.push_back(part.full_name(last.first));
    name_in_branches(last, part, *finished_);
  }

  /// Of a `one_of`, it follows the first branch that has one of `taken`. If it is no longer known
  /// which branch was taken, any will do.
  void name_in_branches(const Step& step, const Part& part, const OperationNames& taken) {
    if (step.kind != Step::Kind::one_of) {
      for (const Route& branch : step.branches) name_in(branch, part);
      return;
    }
    const auto found = std::ranges::find_if(step.branches, [&](const Route& branch) {
      return has_any(taken, part, branch.front().first, branch.back().end);
    });
    name_in(found != step.branches.end() ? *found : step.branches.front(), part);
  }

  const OperationNames* finished_;
  OperationNames open_;
  std::vector<std::string> names_;
};

bool is_same_route(const Route& one, const Route& other) {
  return std::ranges::equal(one, other, [](const Step& a, const Step& b) {
    return a.kind == b.kind && std::ranges::equal(a.branches, b.branches, is_same_route);
  });
}

bool is_same_operation(const Operation& a, const Operation& b) {
  const auto fields = [](const MachineTime& each) { return std::pair(each.machine, each.time); };
  return std::tie(a.name, a.stage, a.family) == std::tie(b.name, b.stage, b.family) &&
         std::ranges::equal(a.times, b.times, {}, fields, fields);
}

/// Whether simulating `order` would do exactly the work of `expected`.
bool gives_work(Order order, std::uint64_t seed, const Product& expected) {
  try {
    order.draw_times(seed);
  } catch (const InputError&) {
    return false;  // The product has changed since the order was accepted.
  }
  return std::ranges::equal(order.product->parts, expected.parts, [](const Part& a, const Part& b) {
    return a.path == b.path && is_same_route(a.route, b.route) &&
           std::ranges::equal(a.operations, b.operations, is_same_operation);
  });
}

/// Drops the parts that have no work in or below them, because a file cannot list those.
Product without_finished_parts(Product product) {
  std::vector<bool> is_needed(product.parts.size());
  for (std::size_t i = product.parts.size(); i-- > 0;) {
    const Part& part = product.parts[i];
    if (part.is_job()) is_needed[i] = true;
    if (is_needed[i] && part.parent != kNoPart) is_needed[part.parent] = true;
  }
  Product kept;
  std::vector<PartIndex> new_indices;
  for (Part& part : product.parts) {
    new_indices.push_back(static_cast<PartIndex>(kept.parts.size()));
    if (!is_needed[new_indices.size() - 1]) continue;
    if (part.parent != kNoPart) part.parent = new_indices[part.parent];
    kept.parts.push_back(std::move(part));
  }
  return kept;
}

/// Changes the times to those of one unit, unless that would round any of them.
bool divide_times(Product& product, Quantity quantity) {
  std::vector<Duration*> times;
  for (Part& part : product.parts) {
    for (Operation& operation : part.operations) {
      for (MachineTime& option : operation.times) times.push_back(&option.time);
    }
  }
  const auto per_unit = [&](Duration time) { return Quantity(1).time_if(quantity, time); };
  const auto divides = [&](const Duration* time) {
    return time->real() / quantity.real() <= kLongestTime.real() &&
           quantity.time_at(per_unit(*time)) == *time;
  };
  if (!std::ranges::all_of(times, divides)) return false;
  for (Duration* time : times) *time = per_unit(*time);
  return true;
}

/// The quantities that may explain the times: after scrap, the good one, and else the order's.
std::vector<Quantity> likely_quantities(const Order& accepted,
                                        std::span<const ShopState::JobState> jobs) {
  std::vector<Quantity> quantities;
  for (const ShopState::JobState& each : jobs) {
    if (each.job->yield > 0) quantities.push_back(each.job->yield);
  }
  quantities.push_back(accepted.terms.quantity);
  return quantities;
}

}  // namespace

std::optional<Order> remaining_order(const Order& accepted,
                                     std::span<const ShopState::JobState> jobs,
                                     const RemainingRoutes& routes, const Names& names,
                                     Scenario& scenario) {
  WorkLeft left = work_left_of(accepted, jobs, routes, names, scenario);
  if (std::ranges::none_of(left.product.parts, &Part::is_job)) return std::nullopt;
  Order order{.id = accepted.id, .due = accepted.due, .terms = accepted.terms};
  order.running = left.running;
  Product expected = left.product;
  remove_finished_work(order, expected);
  const std::vector<Quantity> quantities = likely_quantities(accepted, jobs);

  const ProductId named = accepted.product->id;
  if (const ProductId id = named ? scenario.names.products.find(names.products[named]) : named) {
    order.product = scenario.products[id.index()];
    order.done = DoneNames(*order.product, left).take();
    for (const Quantity quantity : quantities) {
      order.terms.quantity = quantity;
      if (gives_work(order, scenario.seed, expected)) return order;
    }
    order.done.clear();
  }

  Product one_off = without_finished_parts(std::move(left.product));
  order.terms.quantity = 1;
  for (const Quantity quantity : quantities) {
    if (!divide_times(one_off, quantity)) continue;
    order.terms.quantity = quantity;
    break;
  }
  one_off.derive();
  order.product = std::make_shared<const Product>(std::move(one_off));
  return order;
}

}  // namespace takt
