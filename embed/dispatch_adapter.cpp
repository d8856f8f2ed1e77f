#include <algorithm>
#include <array>
#include <utility>

#include "agents/dispatch/dispatch_rule.h"
#include "embed/run_context.h"

namespace takt::embed {
namespace {

class DispatchFunction final : public DispatchRule {
 public:
  DispatchFunction(SuppliedDispatch rule, RunContextPtr context,
                   std::unique_ptr<DispatchRule> substitute)
      : rule_(std::move(rule)),
        context_(std::move(context)),
        substitute_(std::move(substitute)),
        owner_(context_->constructing),
        takes_offers_(owner_.role() == Address::Role::machine && context_->stages_keep_queues) {}

  std::size_t pick(std::span<const Ticket> queue, Time now) override {
    // The stage has already asked about a job that it offers.
    return takes_offers_ && queue.size() == 1 ? 0 : ask(queue, now, false);
  }

  /// The function only picks, so its order is found by showing it two jobs at a time. Picking from
  /// the whole queue again and again would take time in the square of its length.
  void list_ahead(const Ticket& newcomer, std::span<const Ticket> queue, Time now,
                  std::vector<Ranked>& ahead) override {
    if (!rule_.answers_forecasts) {
      substitute_->list_ahead(newcomer, queue, now, ahead);
      return;
    }
    const auto overtakes = [&](const Ticket& later, const Ticket& earlier) {
      return ask(std::array{earlier, later}, now, true) == 1;
    };
    const bool order_matters = !context_->scenario->plant.setups.empty();
    positions_.clear();
    for (std::uint32_t position = 0; position < queue.size(); ++position) {
      if (overtakes(newcomer, queue[position])) continue;
      // Unlike `std::sort`, a binary search is safe if the function contradicts itself.
      const auto stays_ahead = [&](std::uint32_t other) {
        return !overtakes(queue[position], queue[other]);
      };
      positions_.insert(
          order_matters ? std::ranges::partition_point(positions_, stays_ahead) : positions_.end(),
          position);
    }
    for (std::size_t rank = 0; rank < positions_.size(); ++rank)
      ahead.push_back({static_cast<double>(rank), positions_[rank]});
  }

  DispatchNeeds needs() const override {
    return {.latest_ends = !rule_.answers_forecasts && substitute_->needs().latest_ends,
            .next_queue = rule_.needs_next_queue};
  }

 private:
  std::size_t ask(std::span<const Ticket> queue, Time now, bool is_hypothetical) {
    DispatchChoice choice{owner_, now, is_hypothetical};
    choice.queue.reserve(queue.size());
    for (const Ticket& ticket : queue)
      choice.queue.push_back(
          {context_->jobs.at(ticket.tooling.job), ticket, rule_.needs_next_queue});
    if (!function_) function_ = rule_.make();
    return function_(std::move(choice));
  }

  SuppliedDispatch rule_;
  RunContextPtr context_;
  std::unique_ptr<DispatchRule> substitute_;
  Address owner_;
  bool takes_offers_;
  SuppliedDispatch::Function function_;
  std::vector<std::uint32_t> positions_;
};

class DispatchAdapter final : public CustomDispatch {
 public:
  DispatchAdapter(SuppliedDispatch rule, RunContextPtr context)
      : rule_(std::move(rule)), context_(std::move(context)) {}

  RuleSpec substitute() const override { return {rule_.substitute, {}, {"substitute"}}; }
  std::unique_ptr<DispatchRule> make(TimeUnit unit, std::uint32_t stage_size,
                                     const Calendar& shifts) const override {
    return std::make_unique<DispatchFunction>(
        rule_, context_, make_dispatch_rule(substitute(), unit, stage_size, shifts));
  }

 private:
  SuppliedDispatch rule_;
  RunContextPtr context_;
};

}  // namespace

std::shared_ptr<const CustomRule> adapt(SuppliedDispatch rule, RunContextPtr context) {
  return std::make_shared<DispatchAdapter>(std::move(rule), std::move(context));
}

}  // namespace takt::embed
