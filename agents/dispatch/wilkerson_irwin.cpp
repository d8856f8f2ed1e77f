#include <algorithm>

#include "agents/dispatch/rules.h"

namespace takt::dispatch {
namespace {

/// The earlier due date goes first, unless now plus the longer time passes the later due date; then
/// the shorter job does.
bool beats(const Ticket& challenger, const Ticket& incumbent, Time now) {
  const bool is_tight = now + std::max(challenger.mean_time, incumbent.mean_time) >
                        std::max(challenger.due, incumbent.due);
  return is_tight ? challenger.mean_time < incumbent.mean_time : challenger.due < incumbent.due;
}

class WilkersonIrwin : public DispatchRule {
 public:
  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    std::size_t best = 0;
    for (std::size_t position = 1; position < queue.size(); ++position) {
      if (beats(queue[position], queue[best], now)) best = position;
    }
    return best;
  }

  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    for (std::uint32_t position = 0; position < queue.size(); ++position) {
      const Ticket& job = queue[position];
      if (beats(newcomer, job, now)) continue;
      ahead.push_back({std::max(job.due, now + job.mean_time).since_zero().real(), position});
    }
  }
};

}  // namespace

Rule wilkerson_irwin(ParameterReader& /*parameters*/) {
  return std::make_unique<WilkersonIrwin>();
}

}  // namespace takt::dispatch
