#pragma once

#include <utility>

#include "agents/dispatch/dispatch_rule.h"

// Helpers for dispatch rules that give each job a number. The lowest number goes first.

namespace takt {

/// Implements `DispatchRule::pick` with the function `priority(ticket)`.
template <typename Priority>
std::size_t pick_by(std::span<const Ticket> queue, const Priority& priority) {
  if (queue.size() == 1) return 0;
  Ranked best{priority(queue.front()), 0};
  for (std::uint32_t position = 1; position < queue.size(); ++position) {
    const double value = priority(queue[position]);
    if (value < best.priority) best = {value, position};
  }
  return best.position;
}

/// Implements `DispatchRule::list_ahead` with the function `priority(ticket)`.
template <typename Priority>
void list_ahead_by(const Ticket& newcomer, std::span<const Ticket> queue, const Priority& priority,
                   std::vector<Ranked>& ahead) {
  const double own = priority(newcomer);
  for (std::uint32_t position = 0; position < queue.size(); ++position) {
    const double value = priority(queue[position]);
    if (value <= own) ahead.push_back({value, position});
  }
}

/// A rule whose `priority(ticket, now)` does not depend on the other waiting jobs.
template <typename Priority>
class PriorityRule : public DispatchRule {
 public:
  explicit PriorityRule(Priority function, bool is_fixed = false)
      : priority_(std::move(function)), is_fixed_(is_fixed) {}

  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    return pick_by(queue, [&](const Ticket& job) { return priority_(job, now); });
  }

  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    list_ahead_by(newcomer, queue, [&](const Ticket& job) { return priority_(job, now); }, ahead);
  }
  std::optional<double> priority(const Ticket& job, Time now) override {
    return priority_(job, now);
  }
  bool has_fixed_order() const override { return is_fixed_; }
  DispatchNeeds needs() const override {
    if constexpr (requires { priority_.needs(); }) return priority_.needs();
    return {};
  }

 private:
  Priority priority_;
  bool is_fixed_;
};

template <typename Priority>
std::unique_ptr<DispatchRule> by_priority(Priority priority) {
  return std::make_unique<PriorityRule<Priority>>(std::move(priority));
}

/// For a `priority(ticket)` that reads neither `time`, `setup` nor `next_queue`.
template <typename Priority>
std::unique_ptr<DispatchRule> by_fixed_priority(Priority priority) {
  const auto at_any_time = [priority](const Ticket& job, Time /*now*/) { return priority(job); };
  return std::make_unique<PriorityRule<decltype(at_any_time)>>(at_any_time, true);
}

}  // namespace takt
