#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "agents/stage/indexed_queue.h"
#include "agents/stage/routing_trace.h"
#include "agents/stage/stage_buffer.h"

namespace takt {
namespace {

// Extra time on a slow machine delays the other waiting jobs, so it has a price. The price rises
// with their backlog, and is half of its maximum at this backlog, counted in mean operations.
constexpr double kHighestPriceOfTime = 3;
constexpr double kBacklogAtHalfPrice = 20;

/// Goes through the jobs in the dispatch rule's order, and finds the best machine for each, whether
/// idle or busy. A job that does better by waiting gets only a tentative slot. Everything is
/// decided again at the next change, so machines are still chosen as late as possible.
class BestFitBuffer final : public StageBuffer {
 public:
  explicit BestFitBuffer(Stage parts)
      : StageBuffer(parts), shortlists_(!parts.rule->needs().whole_queue) {}

  Duration work() const override { return queue_.work(); }

  void each_job(const std::function<void(const Job&)>& visit) const override {
    for (const auto& entry : queue_.entries()) visit(*entry->job);
  }

  std::vector<JobPtr> take(const std::function<bool(const Job&)>& wanted) override {
    queue_.list_all([&](const Entry& entry) { return wanted(*entry.job); }, candidates_);
    std::vector<JobPtr> jobs;
    jobs.reserve(candidates_.size());
    for (const Entry* entry : candidates_) jobs.push_back(remove(*entry));
    return jobs;
  }

 private:
  using Entry = IndexedQueue::Entry;

  /// When a machine could begin a further job, and what it would be set up for.
  struct Opening {
    Time free = kNever;
    Tooling tooling;
  };
  struct Fit {
    MachineView* machine = nullptr;
    Duration time;
    Duration setup;
    Time end;
    double cost = HUGE_VAL;
  };

  bool empty() const override { return queue_.empty(); }

  void insert(Ticket ticket, JobPtr job) override {
    for (const MachineTime& eligible : job->current_operation().times) ++jobs_for(eligible.machine);
    queue_.insert(ticket, std::move(job));
  }

  JobPtr remove(const Entry& entry) {
    for (const MachineTime& eligible : entry.operation->times) --jobs_for(eligible.machine);
    return queue_.take(entry);
  }

  /// How many of the waiting jobs the machine can do.
  std::int64_t& jobs_for(MachineId machine) {
    if (machine.index() >= jobs_by_machine_.size()) jobs_by_machine_.resize(machine.index() + 1);
    return jobs_by_machine_[machine.index()];
  }

  /// Without this test, an idle machine that can do none of the jobs would make each offer search
  /// the whole queue.
  bool has_job_for_idle_machine() {
    return std::ranges::any_of(stage().machines->all(), [&](const MachineView& machine) {
      return machine.is_idle() && jobs_for(machine.profile.id) > 0;
    });
  }

  void offer(Turn& turn) override {
    while (has_job_for_idle_machine() && offer_one(turn)) continue;
  }

  bool offer_one(Turn& turn) {
    const Time now = turn.now();
    list_candidates(now);
    if (tickets_.empty()) return false;
    find_openings(now);
    Time next_check = kNever;
    while (!tickets_.empty()) {
      const auto next = static_cast<std::ptrdiff_t>(stage().rule->pick(tickets_, now));
      Ticket ticket = tickets_[next];
      const Entry& entry = *candidates_[next];
      std::vector<RoutingRecord::Option> options;
      const Fit fit = best_fit(entry, now, turn.traces() ? &options : nullptr);
      if (fit.machine->is_idle()) {
        if (turn.traces())
          trace_machine_choice(*entry.job, std::move(options), fit.machine->profile.id, turn);
        ticket.time = fit.time;
        ticket.setup = fit.setup;
        fit.machine->send(remove(entry), ticket, turn);
        return true;
      }
      Opening& opening = opening_of(*fit.machine);
      next_check =
          std::min(next_check, opening.free + std::max(ticket.setup + ticket.time, kSecond));
      opening = {fit.end, ticket.tooling};
      tickets_.erase(tickets_.begin() + next);
      candidates_.erase(candidates_.begin() + next);
    }
    // The machine that a job waits for may take longer than planned, and would not report that.
    if (alarm_ <= now || next_check < alarm_)
      turn.wake_at(alarm_ = next_check, {Wake::Reason::event});
    return false;
  }

  /// Fills `candidates_` and `tickets_` with jobs that an idle machine can do.
  void list_candidates(Time now) {
    MachineViews& machines = *stage().machines;
    const auto can_start = [&](const Entry& entry) {
      return std::ranges::any_of(entry.operation->times, [&](const MachineTime& eligible) {
        const MachineView* machine = machines.find_for(*entry.operation, eligible.machine);
        return machine != nullptr && machine->is_idle();
      });
    };
    if (shortlists_) {
      families_.clear();
      for (const MachineView& machine : machines.all()) {
        const FamilyId family = machine.status->activity.tooling.family;
        if (family && machine.is_idle()) families_.push_back(family);
      }
      queue_.shortlist(can_start, families_, now, candidates_);
    } else {
      queue_.list_all(can_start, candidates_);
    }
    tickets_.clear();
    for (const Entry* entry : candidates_) {
      Ticket& ticket = tickets_.emplace_back(entry->ticket);
      machines.quickest_idle(*entry->operation, ticket);
      ticket.next_queue = stage().workloads->at(ticket.next_stage, now);
    }
  }

  void find_openings(Time now) {
    openings_.clear();
    for (const MachineView& machine : stage().machines->all()) {
      const QueuedWork in_flight = machine.in_flight.waiting();
      openings_.push_back({free_at(machine, now), in_flight.tickets.empty()
                                                      ? machine.status->activity.tooling
                                                      : in_flight.tickets.back().tooling});
    }
  }

  /// When the machine is expected to be free, or `kNever` if no job should wait for it.
  static Time free_at(const MachineView& machine, Time now) {
    if (machine.is_idle()) return now;
    const Activity& activity = machine.status->activity;
    const Calendar& shifts = machine.profile.shifts;
    const bool is_absent = activity.condition == Condition::off_shift && shifts.is_open(now);
    if (!machine.takes_jobs() || activity.condition == Condition::broken || is_absent)
      return kNever;

    Duration held = activity.running + machine.queued_work;
    for (const Ticket& sent : machine.in_flight.waiting().tickets) held += sent.setup + sent.time;
    const Time since = machine.in_flight.empty() ? std::min(machine.status_time, now) : now;
    // Overdue work is assumed to need as much more time as it is already overdue.
    return shifts.finish(now, (held - shifts.open_time({since, now})).abs());
  }

  Opening& opening_of(const MachineView& machine) {
    return openings_[&machine - stage().machines->all().data()];
  }

  /// If `options` is not null, it also lists the machines that it has compared.
  Fit best_fit(const Entry& entry, Time now, std::vector<RoutingRecord::Option>* options) {
    const double backlog =
        (queue_.work() - entry.ticket.mean_time).real() / stage().machines->present();
    const double price =
        kHighestPriceOfTime * backlog /
        (backlog + kBacklogAtHalfPrice * std::max(entry.ticket.mean_time.real(), 1.0));
    Fit best;
    for (const MachineTime& eligible : entry.operation->times) {
      MachineView* machine = stage().machines->find_for(*entry.operation, eligible.machine);
      if (machine == nullptr) continue;
      const Opening& opening = opening_of(*machine);
      if (opening.free >= Time(kLongestTime) && !machine->is_idle()) continue;
      Fit fit{machine, machine->status->activity.expect(eligible.time),
              machine->profile.setups.between(opening.tooling, entry.ticket.tooling)};
      fit.end = machine->profile.shifts.finish(opening.free, fit.setup + fit.time);
      fit.cost = (fit.end - now).real() + price * (fit.setup + fit.time).real();
      if (options != nullptr)
        options->push_back({{}, eligible.machine, eligible.time, fit.end - now, machine->heard()});
      if (fit.cost < best.cost ||
          (fit.cost == best.cost && machine->is_idle() && !best.machine->is_idle()))
        best = fit;
    }
    return best;
  }

  bool shortlists_;
  IndexedQueue queue_;
  std::vector<std::int64_t> jobs_by_machine_;
  Time alarm_;
  std::vector<const Entry*> candidates_;
  std::vector<Ticket> tickets_;
  std::vector<Opening> openings_;  // Parallel to the stage's machines.
  std::vector<FamilyId> families_;
};

}  // namespace

std::unique_ptr<StageBuffer> make_best_fit_buffer(StageBuffer::Stage stage) {
  return std::make_unique<BestFitBuffer>(stage);
}

}  // namespace takt
