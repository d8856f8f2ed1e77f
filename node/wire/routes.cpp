#include "node/wire/routes.h"

#include <algorithm>
#include <utility>

#include "node/wire/distributions.h"

namespace takt::wire {
namespace {

void check_depth(int depth) {
  require(depth <= kMaxWireRouteDepth, "a route nests one_of and any_order more than {} deep",
          kMaxWireRouteDepth);
}

void write_operation(const Operation& operation, v1::Operation& out, const NameResolver& names) {
  out.mutable_name()->assign(checked_text(operation.name));
  out.set_stage(names(operation.stage));
  out.set_family(names(operation.family));
  out.set_underway(operation.is_underway);
  for (const MachineTime& entry : operation.times) {
    v1::Operation::MachineTime& time = *out.add_times();
    time.set_machine(names(entry.machine));
    time.set_time(entry.time.micros());
  }
  for (const Distribution& draw : operation.draws) write(draw, *out.add_draws());
}

Operation read_operation(const v1::Operation& in, NameResolver& names) {
  Operation operation{.name = std::string(checked_text(in.name())),
                      .stage = names.stage(in.stage()),
                      .family = names.family_or_none(in.family()),
                      .is_underway = in.underway()};
  require(in.times_size() > 0, "an operation has no machine that can do it");
  operation.times.reserve(in.times_size());
  for (const v1::Operation::MachineTime& entry : in.times()) {
    operation.times.push_back({names.machine(entry.machine()), read_duration(entry.time())});
  }
  require(in.draws_size() <= 1 || in.draws_size() == in.times_size(),
          "an operation's distributions do not fit its machines");
  for (const v1::Distribution& draw : in.draws()) operation.draws.push_back(read(draw));
  return operation;
}

void write_steps(const Route& route, const Part& part, v1::Route& out, const NameResolver& names,
                 int depth) {
  check_depth(depth);
  for (const Step& step : route) {
    v1::Step& written = *out.add_steps();
    if (step.kind == Step::Kind::operation) {
      write_operation(part.operations[step.first], *written.mutable_operation(), names);
      continue;
    }
    v1::Step::Branches& branches =
        step.kind == Step::Kind::one_of ? *written.mutable_one_of() : *written.mutable_any_order();
    for (const Route& branch : step.branches) {
      write_steps(branch, part, *branches.add_routes(), names, depth + 1);
    }
  }
}

Route read_steps(const v1::Route& in, std::vector<Operation>& operations, NameResolver& names,
                 int depth) {
  check_depth(depth);
  Route route;
  route.reserve(in.steps_size());
  for (const v1::Step& step : in.steps()) {
    if (step.has_operation()) {
      route.push_back(Step::of_operation(static_cast<OperationIndex>(operations.size())));
      operations.push_back(read_operation(step.operation(), names));
      continue;
    }
    require(step.has_one_of() || step.has_any_order(), "a step is of an unknown kind");
    std::vector<Route> branches;
    for (const v1::Route& branch :
         (step.has_one_of() ? step.one_of() : step.any_order()).routes()) {
      require(branch.steps_size() > 0, "a branch has no steps");
      branches.push_back(read_steps(branch, operations, names, depth + 1));
    }
    require(!branches.empty(), "a one_of or any_order has no branches");
    route.push_back(Step::of_branches(
        step.has_one_of() ? Step::Kind::one_of : Step::Kind::any_order, std::move(branches)));
  }
  return route;
}

}  // namespace

void write_route(const Part& part, v1::Route& out, const NameResolver& names) {
  write_steps(part.route, part, out, names, 0);
}

void read_route(const v1::Route& in, Part& part, NameResolver& names, Duration& work) {
  part.operations.reserve(in.steps_size());
  part.route = read_steps(in, part.operations, names, 0);
  for (const Operation& operation : part.operations) {
    add_work(work, std::ranges::max(operation.times, {}, &MachineTime::time).time);
  }
}

void require_drawn(const Part& part) {
  for (const Operation& operation : part.operations) {
    require(operation.draws.empty(), "an order's times must be drawn before it is sent");
  }
}

void add_work(Duration& work, Duration more) {
  work += more;
  require(work <= kLongestTime, "a product holds over 10,000 years of work");
}

}  // namespace takt::wire
