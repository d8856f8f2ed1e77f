#include "shop/checker/job_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "shop/text.h"

namespace takt::checker {
namespace {

void wait_for(Visit& visit, const Visit& earlier, Duration transport = {}) {
  if (visit.waits_for == nullptr ||
      earlier.row().end + transport > visit.waits_for->row().end + visit.transport) {
    visit.waits_for = &earlier;
    visit.transport = transport;
  }
}

/// What the schedule has done before some step of a route.
struct RouteProgress {
  /// Of the visits that must come before the step, the one that ends last.
  const Visit* last = nullptr;
  std::string missing;

  void include(const RouteProgress& other) {
    if (last == nullptr || (other.last != nullptr && other.last->row().end > last->row().end)) {
      last = other.last;
    }
    if (missing.empty()) missing = other.missing;
  }
};

class JobCheck {
 public:
  JobCheck(const Part& part, std::vector<Visit>& visits, ViolationLog& violations)
      : part_(&part), violations_(&violations), attempts_(part.operations.size()) {
    for (Visit& visit : visits) attempts_[visit.operation].push_back(&visit);
  }

  bool interleaves() const { return interleaves_; }

  RouteProgress follow(const Route& route, RouteProgress progress) {
    for (const Step& step : route) {
      progress = step.kind == Step::Kind::operation ? follow_attempts(step.first, progress)
                                                    : follow_branches(step, progress);
    }
    return progress;
  }

 private:
  const Visit* first_visit(const Route& branch) const {
    for (OperationIndex i = branch.front().first; i < branch.back().end; ++i) {
      if (!attempts_[i].empty()) return attempts_[i].front();
    }
    return nullptr;
  }

  RouteProgress follow_branches(const Step& step, const RouteProgress& before) {
    const bool is_choice = step.kind == Step::Kind::one_of;
    interleaves_ = interleaves_ || !is_choice;
    RouteProgress after = before;
    const Visit* chosen = nullptr;
    for (const Route& branch : step.branches) {
      const Visit* visit = first_visit(branch);
      if (is_choice && visit == nullptr) continue;
      if (is_choice && chosen != nullptr) {
        violations_->add(*visit->entry, "is done as well as its alternative, " +
                                            ViolationLog::text(*chosen->entry));
      }
      chosen = visit;
      after.include(follow(branch, before));
    }
    if (is_choice && chosen == nullptr) {
      after.include({nullptr, quote(part_->full_name(step.first)) + " or an alternative"});
    }
    return after;
  }

  RouteProgress follow_attempts(OperationIndex operation, RouteProgress progress) {
    std::vector<Visit*>& attempts = attempts_[operation];
    std::ranges::stable_sort(attempts, {}, [](const Visit* visit) { return visit->row().attempt; });
    if (!attempts.empty() && !progress.missing.empty()) {
      violations_->add(*attempts.front()->entry,
                       fmt::format("must follow {}, which is never done", progress.missing));
    }
    const Visit* previous = nullptr;
    for (Visit* visit : attempts) {
      check_attempt(*visit->entry, previous == nullptr ? nullptr : previous->entry);
      if (progress.last != nullptr) wait_for(*visit, *progress.last);
      progress.last = previous = visit;
    }
    if (previous == nullptr || previous->row().outcome == Outcome::rework) {
      const std::string name = quote(part_->full_name(operation));
      progress.include({nullptr, previous == nullptr ? name : "the rework of " + name});
    } else {
      // A missing earlier operation has been reported above, and once is enough.
      progress.missing.clear();
    }
    return progress;
  }

  void check_attempt(Entry& entry, const Entry* previous) {
    const ScheduledOperation& row = *entry.row;
    const int expected = previous == nullptr ? 1 : previous->row->attempt + 1;
    if (row.attempt < expected && previous != nullptr) {
      violations_->add(entry, "is done twice; see " + ViolationLog::text(*previous));
    } else if (row.attempt != expected) {
      violations_->add(entry, fmt::format("has no attempt {} before it", expected));
    } else if (previous != nullptr) {
      check_rework(entry, *previous);
    }
  }

  void check_rework(Entry& entry, const Entry& failed) {
    const std::vector<Machine>& machines = violations_->scenario().plant.machines;
    if (failed.row->machine.index() >= machines.size()) return;
    const Rework& rework = machines[failed.row->machine.index()].rework;
    if (failed.row->outcome != Outcome::rework || failed.row->attempt > 1 || rework.chance == 0) {
      violations_->add(entry, fmt::format("repeats {}, which can have needed no rework",
                                          ViolationLog::text(failed)));
    } else if (entry.time) {
      entry.time = entry.time->scaled(rework.share);
    }
  }

  const Part* part_;
  ViolationLog* violations_;
  std::vector<std::vector<Visit*>> attempts_;  // by operation
  bool interleaves_ = false;
};

/// A job is one physical part, so it must travel from each visit to the next one in time, even if
/// they are in different branches.
void follow_moves(std::vector<Visit>& visits, const PartProgress& before, bool interleaves,
                  const Transport& transport) {
  for (std::size_t i = 1; interleaves && i < visits.size(); ++i) {
    if (visits[i - 1].row().start == visits[i].row().end)
      visits[i - 1].tied = visits[i].tied = true;
  }
  const auto move = [&](const Visit& from, Visit& to) {
    wait_for(to, from, from.tied || to.tied ? Duration() : transport.between(from.stage, to.stage));
  };
  for (const Visit* part : before.ends) move(*part, visits.front());
  for (std::size_t i = 1; i < visits.size(); ++i) {
    if (visits[i].operation != visits[i - 1].operation) move(visits[i - 1], visits[i]);
  }
}

/// When the job had to be at the machine.
Time needed_at(const ScheduledOperation& row, const Plant& plant) {
  return plant.setup_ahead ? row.start : std::min(row.setup_start, row.start);
}

void check_readiness(const Order& order, const Visit& visit, ViolationLog& violations) {
  const ScheduledOperation& row = visit.row();
  const Time taken = needed_at(row, violations.scenario().plant);
  const auto too_soon = [&](const std::string& cause) {
    violations.add(*visit.entry,
                   fmt::format("starts {}at {}, before {}", taken < row.start ? "its setup " : "",
                               violations.text(taken), cause));
  };
  const Visit* earlier = visit.waits_for;
  if (taken < order.arrival) {
    too_soon("the order arrives at " + violations.text(order.arrival));
  } else if (order.release && taken < *order.release) {
    too_soon("the order is released at " + violations.text(*order.release));
  } else if (earlier != nullptr && taken < earlier->row().end) {
    too_soon(fmt::format("{} ends at {}", ViolationLog::text(*earlier->entry),
                         violations.text(earlier->row().end)));
  } else if (earlier != nullptr && taken < earlier->row().end + visit.transport) {
    too_soon(fmt::format("transport brings it at {} from {}",
                         violations.text(earlier->row().end + visit.transport),
                         ViolationLog::text(*earlier->entry)));
  }
}

}  // namespace

PartProgress check_job(const Order& order, const Part& part, std::vector<Visit>& visits,
                       PartProgress before, ViolationLog& violations) {
  const Plant& plant = violations.scenario().plant;
  std::ranges::stable_sort(visits, {}, [&](const Visit& visit) {
    const ScheduledOperation& row = visit.row();
    return std::tuple(row.start, row.end, needed_at(row, plant), visit.operation, row.attempt);
  });
  JobCheck check(part, visits, violations);
  RouteProgress progress = check.follow(part.route, {nullptr, std::move(before.missing)});
  if (visits.empty()) return {{}, std::move(progress.missing)};

  follow_moves(visits, before, check.interleaves(), plant.transport);
  for (const Visit& visit : visits) check_readiness(order, visit, violations);
  return {{&visits.back()}, std::move(progress.missing)};
}

}  // namespace takt::checker
