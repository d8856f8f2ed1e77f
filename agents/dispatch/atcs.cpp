#include <algorithm>
#include <cmath>

#include "agents/dispatch/priority_rule.h"
#include "agents/dispatch/rules.h"

namespace takt::dispatch {
namespace {

/// Apparent tardiness cost with setups (Lee, Bhaskaran and Pinedo 1997). Its index is
///   cost / time × exp(−slack / (k1 × mean time)) × exp(−setup / (k2 × mean setup)),
/// with the means over the queue. The priority is minus its logarithm, which cannot underflow.
class Atcs : public DispatchRule {
 public:
  Atcs(double k1, double k2) : k1_(k1), k2_(k2) {}

  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    const Priority priority = priority_among(queue, nullptr, now);
    Ranked best{priority(queue.front()), 0};
    for (std::uint32_t position = 1; position < queue.size(); ++position) {
      if (priority.cannot_beat(queue[position], queue[best.position])) continue;
      const double value = priority(queue[position]);
      if (value < best.priority) best = {value, position};
    }
    return best.position;
  }

  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    list_ahead_by(newcomer, queue, priority_among(queue, &newcomer, now), ahead);
  }

 private:
  struct Priority {
    Time now;
    double slack_scale;
    double setup_scale;

    Duration slack(const Ticket& job) const {
      return std::max(job.due - now - job.work_left, Duration());
    }
    /// Whether `job` is no better in any term. This saves most of the logarithms of a long queue.
    bool cannot_beat(const Ticket& job, const Ticket& best) const {
      return job.mean_time >= best.mean_time && job.late_cost <= best.late_cost &&
             job.setup >= best.setup && slack(job) >= slack(best);
    }
    double operator()(const Ticket& job) const {
      return std::log(std::max(job.mean_time.real(), 1.0) / job.late_cost) +
             slack(job).real() / slack_scale + job.setup.real() / setup_scale;
    }
  };

  Priority priority_among(std::span<const Ticket> queue, const Ticket* newcomer, Time now) const {
    double time = newcomer != nullptr ? newcomer->mean_time.real() : 0;
    double setup = newcomer != nullptr ? newcomer->setup.real() : 0;
    for (const Ticket& job : queue) {
      time += job.mean_time.real();
      setup += job.setup.real();
    }
    const auto count = static_cast<double>(queue.size() + (newcomer != nullptr ? 1 : 0));
    return {now, k1_ * std::max(time / count, 1.0), k2_ * std::max(setup / count, 1.0)};
  }

  double k1_;
  double k2_;
};

}  // namespace

Rule atcs(ParameterReader& parameters) {
  const double k1 = parameters.number("k1", 2, 0.001, 1000);
  const double k2 = parameters.number("k2", 1, 0.001, 1000);
  return std::make_unique<Atcs>(k1, k2);
}

}  // namespace takt::dispatch
