#include <algorithm>
#include <numeric>
#include <utility>

#include "agents/dispatch/rules.h"

namespace takt::dispatch {
namespace {

class Hybrid : public DispatchRule {
 public:
  Hybrid(Rule base, std::uint32_t size) : base_(std::move(base)), size_(size) {}

  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    std::pair<Duration, std::size_t> best{kNever.since_zero(), 0};
    const std::size_t count = std::min<std::size_t>(size_, queue.size());
    if (count == 1) return base_->pick(queue, now);
    rest_.assign(queue.begin(), queue.end());
    positions_.resize(queue.size());
    std::iota(positions_.begin(), positions_.end(), 0);
    for (std::size_t listed = 1; listed <= count; ++listed) {
      const auto next = static_cast<std::ptrdiff_t>(base_->pick(rest_, now));
      const Duration finish = rest_[next].setup + rest_[next].time;
      if (finish < best.first) best = {finish, positions_[next]};
      if (listed == count) break;
      rest_.erase(rest_.begin() + next);
      positions_.erase(positions_.begin() + next);
    }
    return best.second;
  }

  /// The shortlist is not known until the machine is free, so forecasts use the base rule.
  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    base_->list_ahead(newcomer, queue, now, ahead);
  }

 private:
  Rule base_;
  std::uint32_t size_;
  std::vector<Ticket> rest_;
  std::vector<std::size_t> positions_;
};

}  // namespace

Rule hybrid(Rule base, std::uint32_t size) {
  return std::make_unique<Hybrid>(std::move(base), size);
}

}  // namespace takt::dispatch
