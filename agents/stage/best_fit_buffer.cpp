#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "agents/stage/routing_trace.h"
#include "agents/stage/stage_buffer.h"

namespace takt {
namespace {

// Extra time on a slow machine delays the other waiting jobs, so it has a price. The price rises
// with their backlog, and is half of its maximum at this backlog, counted in mean operations.
constexpr double kHighestPriceOfTime = 3;
constexpr double kBacklogAtHalfPrice = 20;
/// Usually one of the first few jobs takes the idle machine.
constexpr std::size_t kFirstJobs = 4;

/// Goes through the jobs in the dispatch rule's order, and finds the best machine for each, whether
/// idle or busy. A job that does better by waiting gets only a tentative slot. Everything is
/// decided again at the next change, so machines are still chosen as late as possible.
class BestFitBuffer final : public StageBuffer {
 public:
  using StageBuffer::StageBuffer;

 private:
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

  bool offer_one(Turn& turn) override {
    const Time now = turn.now();
    Time next_check = kNever;
    for (std::size_t first = kFirstJobs;; first *= kFirstJobs) {
      Candidates& candidates = list_candidates(now, {.first = first, .allows_shortlist = true});
      if (candidates.tickets.empty()) return false;
      if (offer_one_of(candidates, next_check, turn)) return true;
      if (!candidates.may_have_more) break;
    }
    // The machine that a job waits for may take longer than planned, and would not report that.
    if (alarm_ <= now || next_check < alarm_)
      turn.wake_at(alarm_ = next_check, {Wake::Reason::event});
    return false;
  }

  /// If every candidate does better by waiting, it returns false, and lowers `next_check` to when
  /// that should be checked again.
  bool offer_one_of(Candidates& candidates, Time& next_check, Turn& turn) {
    const Time now = turn.now();
    find_openings(now);
    while (!candidates.tickets.empty()) {
      const auto next = static_cast<std::ptrdiff_t>(stage().rule->pick(candidates.tickets, now));
      Ticket ticket = candidates.tickets[next];
      const Entry& entry = *candidates.entries[next];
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
      candidates.tickets.erase(candidates.tickets.begin() + next);
      candidates.entries.erase(candidates.entries.begin() + next);
    }
    return false;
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
    const double backlog = (work() - entry.ticket.mean_time).real() / stage().machines->present();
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

  Time alarm_;
  std::vector<Opening> openings_;  // Parallel to the stage's machines.
};

}  // namespace

std::unique_ptr<StageBuffer> make_best_fit_buffer(StageBuffer::Stage stage) {
  return std::make_unique<BestFitBuffer>(stage);
}

}  // namespace takt
