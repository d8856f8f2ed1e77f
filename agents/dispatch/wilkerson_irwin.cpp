#include <algorithm>

#include "agents/dispatch/rules.h"

namespace takt::dispatch {
namespace {

/// The earlier due date goes first, unless now plus the longer time passes the later due date; then
/// the shorter job does.
bool beats(const Ticket& challenger, const Ticket& holder, Time now) {
  const bool pressed =
      now + std::max(challenger.mean_time, holder.mean_time) > std::max(challenger.due, holder.due);
  return pressed ? challenger.mean_time < holder.mean_time : challenger.due < holder.due;
}

class WilkersonIrwin : public DispatchRule {
 public:
  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    std::size_t best = 0;
    for (std::size_t place = 1; place < queue.size(); ++place) {
      if (beats(queue[place], queue[best], now)) best = place;
    }
    return best;
  }

  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    for (std::uint32_t place = 0; place < queue.size(); ++place) {
      const Ticket& job = queue[place];
      if (beats(newcomer, job, now)) continue;
      ahead.push_back({std::max(job.due, now + job.mean_time).since_zero().real(), place});
    }
  }
};

}  // namespace

Rule wilkerson_irwin(ParameterReader& /*parameters*/) {
  return std::make_unique<WilkersonIrwin>();
}

}  // namespace takt::dispatch
