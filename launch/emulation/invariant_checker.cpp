#include "launch/emulation/invariant_checker.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

/// It is `kNoOperation` for one that was done before the order was entered. An order that a
/// recovery has rebuilt from the catalogue has those again, so its indices differ.
OperationIndex find_operation(const Order& placed, PartIndex index, const std::string& name) {
  const Part& part = placed.product->parts.at(index);
  for (OperationIndex operation = 0; operation < part.operations.size(); ++operation) {
    if (part.full_name(operation) == name) return operation;
  }
  return kNoOperation;
}

}  // namespace

/// Compares one part's route with the operations that the machines have done.
class InvariantChecker::RouteProgress {
 public:
  RouteProgress(const OrderTrace& trace, PartIndex index)
      : trace_(&trace), index_(index), part_(&trace.order->product->parts.at(index)) {}

  bool is_complete() const { return are_parts_complete() && is_complete(part_->route); }
  bool may_start(OperationIndex operation) const {
    return are_parts_complete() && may_start(part_->route, operation);
  }

 private:
  AttemptState state(OperationIndex operation) const {
    const auto attempts = trace_->operations.find(part_->full_name(operation));
    return attempts == trace_->operations.end() ? AttemptState::not_started
                                                : attempts->second.state;
  }

  bool are_parts_complete() const {
    const std::vector<Part>& parts = trace_->order->product->parts;
    for (PartIndex child = index_ + 1; child < parts.size(); ++child) {
      if (parts[child].parent == index_ && !RouteProgress(*trace_, child).is_complete())
        return false;
    }
    return true;
  }

  bool is_complete(const Route& route) const {
    return std::ranges::all_of(route, [&](const Step& step) { return is_complete(step); });
  }

  bool is_complete(const Step& step) const {
    if (step.kind == Step::Kind::operation) return state(step.first) == AttemptState::done;
    const auto complete = std::ranges::count_if(
        step.branches, [&](const Route& branch) { return is_complete(branch); });
    return complete == (step.kind == Step::Kind::one_of ? 1 : std::ssize(step.branches));
  }

  bool may_start(const Route& route, OperationIndex operation) const {
    for (const Step& step : route) {
      if (operation < step.end) return may_start(step, operation);
      if (!is_complete(step)) return false;
    }
    return false;
  }

  bool may_start(const Step& step, OperationIndex operation) const {
    bool allowed = true;
    for (const Route& branch : step.branches) {
      if (branch.front().first <= operation && operation < branch.back().end) {
        allowed = allowed && may_start(branch, operation);
        continue;
      }
      for (OperationIndex other = branch.front().first; other < branch.back().end; ++other) {
        allowed = allowed &&
                  (step.kind == Step::Kind::any_order || state(other) == AttemptState::not_started);
      }
    }
    return allowed;
  }

  const OrderTrace* trace_;
  PartIndex index_;
  const Part* part_;
};

void InvariantChecker::note_order(std::shared_ptr<const Order> order) {
  OrderTrace& trace = orders_[order->id];
  trace.order = std::move(order);
}

bool InvariantChecker::note_start(MachineId machine, const Start& command, bool machine_is_busy) {
  const Label& label = *command.label;
  const auto violation = [&](std::string_view how) {
    note_violation(2, fmt::format("attempt {} at {} of order {} starts on {} {}", command.attempt,
                                  quote(label.operation), quote(label.order_id),
                                  quote(names_->machines[machine]), how));
  };
  if (machine_is_busy) {
    violation("while that runs another");
    return false;
  }
  OrderTrace& trace = orders_[label.order_id];
  Attempts& attempts = trace.operations[label.operation];
  if (command.attempt <= attempts.last) {
    violation("though it has started before");
  } else if (command.attempt > attempts.allowed) {
    violation("though neither rework nor a person called for it");
  } else if (trace.running[command.job.part] > 0) {
    violation("while the job is on another machine");
  } else if (trace.order &&
             !RouteProgress(trace, command.job.part)
                  .may_start(find_operation(*trace.order, command.job.part, label.operation))) {
    violation("out of order");
  }
  ++trace.running[command.job.part];
  trace.latest[command.job.part] = label.operation;
  attempts.last = command.attempt;
  attempts.state = AttemptState::running;
  attempts.is_good = false;
  return true;
}

void InvariantChecker::note_end(const Attempt& attempt) {
  const Start& command = attempt.command;
  OrderTrace& trace = orders_[command.label->order_id];
  --trace.running[command.job.part];
  Attempts& attempts = trace.operations[command.label->operation];
  attempts.state = attempt.outcome == ScheduledOperation::Outcome::done ? AttemptState::done
                                                                        : AttemptState::failed;
  attempts.is_good = attempts.state == AttemptState::done;
  attempts.allowed =
      attempts.is_good ? command.attempt : std::max(attempts.allowed, command.attempt + 1);
}

void InvariantChecker::note_verdict(const Doubt& doubt, Verdict verdict) {
  OrderTrace& trace = orders_[doubt.order_id];
  trace.scrapped = trace.scrapped || verdict == Verdict::scrap;
  if (verdict != Verdict::retry) return;
  Attempts& attempts = trace.operations[doubt.operation];
  attempts.allowed = std::max(attempts.allowed, doubt.attempt + 1);
  // A recovery may have lost count of the attempts.
  if (doubt.unverified) attempts.last = std::min(attempts.last, doubt.attempt);
  if (attempts.state == AttemptState::done) attempts.state = AttemptState::failed;
}

void InvariantChecker::note_lost_verdicts() {
  for (auto& [id, trace] : orders_) {
    trace.has_lost_verdicts = true;
    for (auto& [operation, attempts] : trace.operations) {
      if (attempts.is_good) attempts.state = AttemptState::done;
    }
  }
}

InvariantChecker::AttemptState InvariantChecker::state_of(const Doubt& doubt) const {
  const auto trace = orders_.find(doubt.order_id);
  if (trace == orders_.end()) return AttemptState::not_started;
  if (trace->second.order &&
      find_operation(*trace->second.order, doubt.leg.job.part, doubt.operation) == kNoOperation)
    return AttemptState::done;
  const auto attempts = trace->second.operations.find(doubt.operation);
  if (const auto running = trace->second.running.find(doubt.leg.job.part);
      doubt.unverified && running != trace->second.running.end() && running->second > 0)
    return AttemptState::running;
  const bool started = attempts != trace->second.operations.end() &&
                       (doubt.unverified || attempts->second.last >= doubt.attempt);
  return started ? attempts->second.state : AttemptState::not_started;
}

bool InvariantChecker::is_latest_operation(const Doubt& doubt) const {
  const auto trace = orders_.find(doubt.order_id);
  if (trace == orders_.end() || !trace->second.order) return false;
  const std::map<PartIndex, std::string>& latest = trace->second.latest;
  const auto own = latest.find(doubt.leg.job.part);
  return own != latest.end() && own->second == doubt.operation &&
         !latest.contains(trace->second.order->product->parts.at(own->first).joins);
}

bool InvariantChecker::is_job_finished(const Doubt& doubt) const {
  const auto trace = orders_.find(doubt.order_id);
  return trace != orders_.end() && trace->second.order &&
         RouteProgress(trace->second, doubt.leg.job.part).is_complete();
}

/// The floor knows only that an order is withdrawn, and not whether it was cancelled or scrapped.
bool InvariantChecker::OrderTrace::may_end_as(OrderStatus status) const {
  const bool is_cancelled = is_abandoned || order->cancel_at != kNever;
  if (status == OrderStatus::scrapped) return scrapped;
  return is_cancelled || (scrapped && has_lost_verdicts);
}

void InvariantChecker::check_history(const std::vector<OrderEntry>& history) {
  std::set<std::string> listed;
  for (const OrderEntry& entry : history) {
    const std::string order = "order " + quote(entry.id);
    if (!listed.insert(entry.id).second) note_violation(2, order + " was accepted twice");
    const OrderTrace& trace = orders_[entry.id];
    if (is_open(entry.status)) {
      note_violation(3, order + " has not finished");
    } else if (!trace.order) {
      continue;
    } else if (entry.status == OrderStatus::completed) {
      if (!RouteProgress(trace, 0).is_complete())
        note_violation(1, order + " is closed with work undone");
    } else if (!trace.may_end_as(entry.status)) {
      note_violation(1, order + " was given up, though no one asked for that");
    }
  }
  for (const auto& [id, trace] : orders_) {
    if (trace.order && !trace.is_lost && !listed.contains(id))
      note_violation(1, "order " + quote(id) + " is lost");
  }
}

void InvariantChecker::note_violation(int guarantee, const std::string& what) {
  violations_.push_back(fmt::format("guarantee {}: {}", guarantee, what));
}

}  // namespace takt
