#include "launch/emulation/invariant_checker.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "shop/text.h"

namespace takt {

/// One part's route, against what the machines have done of it.
class InvariantChecker::Route {
 public:
  Route(const Trace& trace, PartIndex index)
      : trace_(&trace), index_(index), part_(&trace.order->product->parts.at(index)) {}

  bool is_complete() const { return are_parts_complete() && is_complete(part_->route); }
  bool may_start(OperationIndex operation) const {
    return are_parts_complete() && may_start(part_->route, operation);
  }

 private:
  AttemptState stand(OperationIndex operation) const {
    const auto tries = trace_->operations.find(part_->full_name(operation));
    return tries == trace_->operations.end() ? AttemptState::untouched : tries->second.stand;
  }

  bool are_parts_complete() const {
    const std::vector<Part>& parts = trace_->order->product->parts;
    for (PartIndex below = index_ + 1; below < parts.size(); ++below) {
      if (parts[below].parent == index_ && !Route(*trace_, below).is_complete()) return false;
    }
    return true;
  }

  bool is_complete(const takt::Route& route) const {
    return std::ranges::all_of(route, [&](const Step& step) { return is_complete(step); });
  }

  bool is_complete(const Step& step) const {
    if (step.kind == Step::Kind::operation) return stand(step.first) == AttemptState::done;
    const auto complete = std::ranges::count_if(
        step.branches, [&](const takt::Route& branch) { return is_complete(branch); });
    return complete == (step.kind == Step::Kind::one_of ? 1 : std::ssize(step.branches));
  }

  bool may_start(const takt::Route& route, OperationIndex operation) const {
    for (const Step& step : route) {
      if (operation < step.end) return may_start(step, operation);
      if (!is_complete(step)) return false;
    }
    return false;
  }

  bool may_start(const Step& step, OperationIndex operation) const {
    bool may = true;
    for (const takt::Route& branch : step.branches) {
      if (branch.front().first <= operation && operation < branch.back().end) {
        may = may && may_start(branch, operation);
        continue;
      }
      for (OperationIndex other = branch.front().first; other < branch.back().end; ++other) {
        may =
            may && (step.kind == Step::Kind::any_order || stand(other) == AttemptState::untouched);
      }
    }
    return may;
  }

  const Trace* trace_;
  PartIndex index_;
  const Part* part_;
};

void InvariantChecker::note_order(std::shared_ptr<const Order> order) {
  Trace& trace = orders_[order->id];
  trace.order = std::move(order);
}

bool InvariantChecker::note_start(MachineId machine, const Start& command, bool machine_is_busy) {
  const Label& label = *command.label;
  const auto breach = [&](std::string_view how) {
    note_breach(2, fmt::format("attempt {} at {} of order {} starts on {} {}", command.attempt,
                               quote(label.operation), quote(label.order_id),
                               quote(names_->machines[machine]), how));
  };
  if (machine_is_busy) {
    breach("while that runs another");
    return false;
  }
  Trace& trace = orders_[label.order_id];
  Tries& tries = trace.operations[label.operation];
  if (command.attempt <= tries.last) {
    breach("though it has started before");
  } else if (command.attempt > tries.allowed) {
    breach("though neither rework nor a person called for it");
  } else if (trace.running[command.job.part] > 0) {
    breach("while the job is on another machine");
  } else if (trace.order && !Route(trace, command.job.part).may_start(command.operation)) {
    breach("out of order");
  }
  ++trace.running[command.job.part];
  tries.last = command.attempt;
  tries.stand = AttemptState::running;
  return true;
}

void InvariantChecker::note_end(const Attempt& attempt) {
  const Start& command = attempt.command;
  Trace& trace = orders_[command.label->order_id];
  --trace.running[command.job.part];
  Tries& tries = trace.operations[command.label->operation];
  tries.stand = attempt.outcome == ScheduledOperation::Outcome::done ? AttemptState::done
                                                                     : AttemptState::failed;
  if (tries.stand == AttemptState::failed) tries.allowed = command.attempt + 1;
}

void InvariantChecker::note_verdict(const Doubt& doubt, Verdict verdict) {
  Trace& trace = orders_[doubt.order_id];
  trace.scrapped = trace.scrapped || verdict == Verdict::scrap;
  if (verdict != Verdict::retry) return;
  Tries& tries = trace.operations[doubt.operation];
  tries.allowed = doubt.attempt + 1;
  if (tries.stand == AttemptState::done) tries.stand = AttemptState::failed;
}

InvariantChecker::AttemptState InvariantChecker::state_of(const Doubt& doubt) const {
  const auto trace = orders_.find(doubt.order_id);
  if (trace == orders_.end()) return AttemptState::untouched;
  const auto tries = trace->second.operations.find(doubt.operation);
  const bool started =
      tries != trace->second.operations.end() && tries->second.last >= doubt.attempt;
  return started ? tries->second.stand : AttemptState::untouched;
}

void InvariantChecker::check_history(const std::vector<OrderEntry>& history) {
  std::set<std::string> listed;
  for (const OrderEntry& entry : history) {
    const std::string order = "order " + quote(entry.id);
    if (!listed.insert(entry.id).second) note_breach(2, order + " was accepted twice");
    const Trace& trace = orders_[entry.id];
    if (is_open(entry.status)) {
      note_breach(3, order + " has not finished");
    } else if (!trace.order) {
      continue;
    } else if (entry.status == OrderStatus::completed) {
      if (!Route(trace, 0).is_complete()) note_breach(1, order + " is closed with work undone");
    } else if (entry.status == OrderStatus::scrapped ? !trace.scrapped
                                                     : trace.order->cancel_at == kNever) {
      note_breach(1, order + " was given up, though no one asked for that");
    }
  }
  for (const auto& [id, trace] : orders_) {
    if (trace.order && !listed.contains(id)) note_breach(1, "order " + quote(id) + " is lost");
  }
}

void InvariantChecker::note_breach(int promise, const std::string& what) {
  breaches_.push_back(fmt::format("promise {}: {}", promise, what));
}

}  // namespace takt
