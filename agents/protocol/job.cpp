#include "agents/protocol/job.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

/// Sets the current operation, unless a stage must choose between several.
void set_operation_if_known(Job& job) {
  if (job.state.done < job.plan.size()) {
    job.operation = job.plan[job.state.done].operation;
  } else {
    job.operation = job.part->is_plain() ? job.state.first_ready(*job.part) : kNoOperation;
  }
}

Time latest_end(const Job& job, const RemainingWork& beyond) {
  if (job.latest_ends.empty()) return job.has_due_date() ? job.due - beyond.work : kNever;
  const std::uint32_t above = std::min(job.part->after.whole_operations(), beyond.operations);
  return job
      .latest_ends[std::min<std::size_t>(beyond.operations - above, job.latest_ends.size() - 1)];
}

}  // namespace

bool is_complete_path(const Part& part, const std::vector<Assignment>& plan) {
  RouteState state(part);
  for (const auto& [operation, machine] : plan) {
    if (!state.is_ready(part, operation) || !part.operations[operation].time_on(machine))
      return false;
    state.pass(part, operation);
  }
  return state.first_ready(part) == kNoOperation;
}

Job::Job(OrderNumber number, const Order& source, PartIndex index)
    : id{number, index},
      order_id(source.id),
      key(job_key(source.id, index)),
      product(source.product->id),
      arrival(source.arrival),
      due(source.due),
      early_cost(source.terms.early_cost),
      late_cost(source.terms.late_cost),
      quantity(source.terms.quantity),
      part(source.product, &source.product->parts[index]),
      state(part),
      awaited(part->awaited) {
  origins.reserve(1);
  set_operation_if_known(*this);
}

void Job::limit_quantity(Quantity good) {
  if (good <= 0) return;
  yield = yield > 0 ? std::min(yield, good) : good;
  if (yield >= quantity) return;
  auto smaller = std::make_shared<Part>(*part);
  smaller->change_quantity(std::exchange(quantity, yield), yield);
  part = std::move(smaller);
}

void Job::fix_route(std::vector<Assignment> assignments) {
  plan = std::move(assignments);
  for (const Assignment& assignment : plan) state.choose(*part, assignment.operation);
  set_operation_if_known(*this);
}

void Job::change_plan(std::vector<Assignment> assignments) {
  const std::uint32_t done = state.done;
  if (std::min(plan.size(), assignments.size()) <= done || !is_complete_path(*part, assignments))
    return;
  for (std::uint32_t i = 0; i <= done; ++i) {
    if (plan[i].operation != assignments[i].operation) return;
  }
  state = RouteState(*part);
  while (state.done < done) state.pass(*part, plan[state.done].operation);
  fix_route(std::move(assignments));
}

void Job::choose(OperationIndex next) {
  state.choose(*part, next);
  operation = next;
}

void Job::finish_operation(MachineId machine, Time now) {
  const RemainingWork beyond = remaining_work(operation);
  origins.clear();
  origins.push_back({current_operation().stage, machine, now, beyond.next, beyond.operations});
  state.finish(operation);
  attempt = 1;
  rework.reset();
  set_operation_if_known(*this);
}

[[gnu::noinline]] bool Job::doubt_ready_operation(OperationIndex first) {
  std::vector<OperationIndex> ready;
  state.list_ready(*part, ready);
  const auto next = std::ranges::lower_bound(ready, first);
  if (next == ready.end()) return false;
  operation = *next;
  doubted_at = current_operation().times.front().machine;
  ++legs;
  return true;
}

Address Job::destination() const {
  const OperationIndex next = operation != kNoOperation ? operation : state.first_ready(*part);
  // An assembly waits where its parts are sent, whichever operation it will start with.
  if (awaited > 0) return Address::of(part->operations.front().stage);
  if (next != kNoOperation) return Address::of(part->operations[next].stage);
  return part->joins == kNoPart ? Address::coordinator() : Address::of(part->join_stage);
}

RemainingWork Job::remaining_work(OperationIndex candidate) const {
  const std::size_t count = part->later_work.size();
  if (candidate + 1 >= count) return find_remaining_work(candidate);
  const Work work =
      Work{part->later_work[candidate], static_cast<double>(count - candidate - 1)} + part->after;
  const Operation& following = part->operations[candidate + 1];
  return {work.time, work.whole_operations(), following.stage, following.mean_time};
}

[[gnu::noinline]] RemainingWork Job::find_remaining_work(OperationIndex candidate) const {
  const Work work = state.work_after(*part, candidate) + part->after;
  const OperationIndex next = state.done + 1 < plan.size() ? plan[state.done + 1].operation
                                                           : state.first_ready(*part, candidate);
  if (next != kNoOperation) {
    const Operation& following = part->operations[next];
    return {work.time, work.whole_operations(), following.stage, following.mean_time};
  }
  // A job does not carry the route of its assembly, so the assembly's mean time per operation is
  // used instead.
  const std::uint32_t above = work.whole_operations();
  return {work.time, above, part->join_stage, above > 0 ? work.time / above : Duration()};
}

Ticket Job::ticket(OperationIndex candidate, const RemainingWork& beyond) const {
  const Operation& next = part->operations[candidate];
  return {.arrival = arrival,
          .due = due,
          .mean_time = next.mean_time,
          .work_left = next.mean_time + beyond.work,
          .total_work = part->before.time + part->own.time + part->after.time,
          .tooling = {key, next.family, next.stage},
          .late_cost = static_cast<float>(late_cost),
          .operations_left = beyond.operations + 1,
          .urgency = urgency,
          .latest_end = latest_end(*this, beyond),
          .next_stage = beyond.next,
          .next_time = beyond.next_time,
          .order_work = part->order_work};
}

}  // namespace takt
