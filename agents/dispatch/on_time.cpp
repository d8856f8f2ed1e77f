#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <sstream>

#include "agents/dispatch/priority_rule.h"
#include "agents/dispatch/rules.h"

namespace takt {
extern double T[60];
double T[60] = {1.5, 0.4, 0.3, 0.05, 0.5, 0.05, 0.3, 0.3, 0.5, 0.2, 2, 0.5, 0.2, 0.03, 0.5, 1, 0.5, 0.5, 0.5, 0.3, 0.5, 2, 0.1, 0.1, 0.1, 0.7, 0, 0.5,0.1,0,
 1, 30, 0.5, 1, 0.5, 0.5, 1, 0.1,1,1,
 0.5, 1, 15, 0.15, 0.35, 16};
static const bool kTuned = [] {
  if (const char* text = std::getenv("TUNE")) {
    std::istringstream in(text);
    double v;
    for (int i = 0; in >> v; ++i) T[i] = v;
  }
  return true;
}();
}
namespace takt::dispatch {
namespace {

class OnTime : public DispatchRule {
 public:
  OnTime(std::uint32_t stage_size, Calendar shifts) : machines_(stage_size), shifts_(std::move(shifts)) {}

  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    if (queue.size() == 1) return 0;
    const Scales scales = scales_of(queue, now);
    ranks_.clear();
    dues_.clear();
    for (std::uint32_t place = 0; place < queue.size(); ++place) {
      const Ticket& job = queue[place];
      const double until = time_until(job, now);
      ranks_.push_back({priority(job, until, scales), place});
      const double own = (job.time + job.setup).real();
      if (T[20] > 0 && until >= own && until < HUGE_VAL) {
        const double waits = T[19] * (job.operations_left - 1) * scales.time + T[22] * job.work_left.real();
        dues_.push_back({std::max(until - waits, own), own, job.late_cost / std::max(own, 1.0), place});
      }
    }
    const Ranked best = std::ranges::min(ranks_);
    if (dues_.empty()) return best.place;
    return guard(queue, best);
  }

  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    if (queue.empty()) return;
    const Scales scales = scales_of(queue, now);
    list_ahead_by(newcomer, queue,
                  [&](const Ticket& job) { return priority(job, time_until(job, now), scales); }, ahead);
  }

  DispatchNeeds needs() const override {
    return {.latest_ends = true, .next_queue = true, .whole_queue = false};
  }

 private:
  struct Scales {
    double time = 0;
    double setup = 0;
    double backlog = 0;
    double late_cost = 0;
  };
  struct Due {
    double until;
    double length;
    double worth;
    std::uint32_t place;
    bool kept = true;
  };

  Scales scales_of(std::span<const Ticket> queue, Time /*now*/) const {
    Scales sum;
    for (const Ticket& job : queue) {
      sum.time += job.mean_time.real();
      sum.setup += job.setup.real();
      sum.late_cost += job.late_cost;
    }
    const auto count = static_cast<double>(queue.size());
    return {std::max(sum.time / count, 1.0), std::max(sum.setup / count, 1.0), sum.time / machines_,
            sum.late_cost > 0 ? sum.late_cost / count : 1};
  }

  double time_until(const Ticket& job, Time now) const {
    if (job.latest_end == kNever) return HUGE_VAL;
    return job.latest_end >= now ? shifts_.open_time({now, job.latest_end}).real()
                                 : -shifts_.open_time({job.latest_end, now}).real();
  }

  static double priority(const Ticket& job, double until, const Scales& mean) {
    const double own = (job.time + job.setup).real();
    const double later = (job.work_left - job.mean_time).real();
    const double next = job.next_queue.real();
    const double queue = next / (1 + next / (T[21] * mean.time));
    const double cost = job.time.real() + T[0] * job.setup.real() + T[1] * job.next_time.real() * (1 + T[24]*queue/mean.time) +
                        T[2] * queue + T[3] * later + T[5] * job.total_work.real() + T[23] * mean.time;
    double urgency = 0;
    if (until < HUGE_VAL) {
      const double spare = until - own;
      const double steps = job.operations_left - 1;
      const double slack = spare - T[7] * steps * mean.time - T[8] * later - T[9] * next;
      const double horizon = (T[10] + T[11] * steps) * mean.time + T[12] * mean.backlog;
      urgency = std::pow(job.late_cost / mean.late_cost, T[15]) * (spare < 0 ? T[14] : 1) *
                std::exp(-std::max(slack, 0.0) / horizon);
    }
    const double fit = std::max(job.time.real(), 1.0) / std::max(job.mean_time.real(), 1.0);
    return std::log(cost / (T[13] + urgency)) + T[4] * std::log(fit) + T[6] * job.setup.real() / mean.setup;
  }

  std::size_t guard(std::span<const Ticket> queue, Ranked best) {
    const double speed = 1 + (machines_ - 1) * 1.0;
    std::ranges::sort(dues_, {}, [](const Due& due) { return std::pair(due.until, due.place); });
    double before = 0;
    for (std::size_t i = 0; i < dues_.size(); ++i) {
      while (dues_[i].kept && before / speed + dues_[i].length > dues_[i].until) {
        Due* least = &dues_[i];
        for (std::size_t j = 0; j < i; ++j) {
          if (dues_[j].kept && dues_[j].worth < least->worth) least = &dues_[j];
        }
        least->kept = false;
        if (least != &dues_[i]) before -= least->length;
      }
      if (dues_[i].kept) before += dues_[i].length;
    }
    room_.assign(queue.size(), -1);
    double room = HUGE_VAL;
    before = 0;
    for (const Due& due : dues_) {
      if (!due.kept) continue;
      room_[due.place] = room;
      room = std::min(room, (due.until - due.length) * speed - before);
      before += due.length;
    }
    Ranked chosen{HUGE_VAL, best.place};
    for (Ranked rank : ranks_) {
      const Ticket& job = queue[rank.place];
      if ((job.time + job.setup).real() > (room_[rank.place] < 0 ? room : room_[rank.place])) rank.priority += T[20];
      chosen = std::min(chosen, rank);
    }
    return chosen.place;
  }

  double machines_;
  Calendar shifts_;
  std::vector<Ranked> ranks_;
  std::vector<Due> dues_;
  std::vector<double> room_;
};

}  // namespace

Rule on_time(ParameterReader& /*parameters*/, std::uint32_t stage_size, const Calendar& shifts) {
  return std::make_unique<OnTime>(stage_size, shifts);
}

}  // namespace takt::dispatch
