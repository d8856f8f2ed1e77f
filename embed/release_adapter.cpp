#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "coordinator/release/release_rule.h"
#include "embed/run_context.h"
#include "shop/order_stream.h"
#include "shop/text.h"

namespace takt::embed {
namespace {

// While the floor stands empty, a rule may decline so often, and let so many orders arrive.
constexpr int kMaxIdleReviews = 100'000;
constexpr int kMaxIdleArrivals = 5'000;

class ReleaseFunction final : public ReleaseRule {
 public:
  ReleaseFunction(SuppliedRelease rule, RunContextPtr context, std::optional<Duration> period)
      : rule_(std::move(rule)),
        context_(std::move(context)),
        period_(period),
        orders_(*context_->scenario, OrderStream::Times::as_written),
        next_order_(orders_.next()) {}

  std::optional<Duration> period() const override { return period_; }
  void on_order(const BookedOrder& /*order*/) override { pool_.reset(); }
  void on_cancel(OrderNumber /*number*/, ReleaseContext& /*context*/) override { pool_.reset(); }

  void review(ReleaseContext& context) override {
    if (context.pool().empty()) return;
    const Time now = context.now();
    const bool has_arrivals = next_order_ && next_order_->arrival <= now;
    while (next_order_ && next_order_->arrival <= now) next_order_ = orders_.next();
    if (!pool_) list_pool(context.pool());
    if (!function_) function_ = rule_.make();
    const ReleaseAnswer answer =
        function_({now, pool_, context.floor().jobs(), next_order_.has_value()});

    for (const std::size_t position : answer.jobs) context.release(entries_.at(position));
    if (!answer.jobs.empty()) pool_.reset();
    if (answer.wake) context.set_timer(*answer.wake);
    last_wake_ = std::max(last_wake_, answer.wake.value_or(now));

    if (!answer.jobs.empty() || context.floor().jobs() > 0) idle_reviews_ = idle_arrivals_ = 0;
    if (context.floor().jobs() > 0 || context.pool().empty()) return;
    if (!period_ && !next_order_ && last_wake_ <= now) fail(context, "no more orders will arrive");
    if (++idle_reviews_ > kMaxIdleReviews)
      fail(context, fmt::format("it has declined {} times in a row", kMaxIdleReviews));
    if (has_arrivals && ++idle_arrivals_ > kMaxIdleArrivals)
      fail(context,
           fmt::format("{} orders have arrived since it last released one", kMaxIdleArrivals));
  }

 private:
  void list_pool(Pool& pool) {
    auto jobs = std::make_shared<std::vector<PooledJob>>();
    entries_.clear();
    for (auto entry = pool.entries().begin(); entry != pool.entries().end(); ++entry) {
      entries_.push_back(entry);
      jobs->push_back({context_->jobs.at(entry->second.job->key)});
    }
    pool_ = std::move(jobs);
  }

  [[noreturn]] void fail(ReleaseContext& context, const std::string& reason) const {
    throw std::runtime_error(fmt::format(
        "the release rule {} keeps {} jobs in the pool at time {}, though the floor is empty and "
        "{}; it must release every job in the end, and can ask to be woken at a later time",
        quote(rule_.name), context.pool().size(),
        format_time(context.now(), context_->scenario->unit), reason));
  }

  SuppliedRelease rule_;
  RunContextPtr context_;
  std::optional<Duration> period_;
  SuppliedRelease::Function function_;
  /// The scenario's orders once more, to tell whether any is still to come.
  OrderStream orders_;
  std::optional<Order> next_order_;
  std::shared_ptr<const std::vector<PooledJob>> pool_;  ///< Null after the pool has changed.
  std::vector<ReleaseContext::Entry> entries_;          ///< Parallel to `pool_`.
  Time last_wake_;
  int idle_reviews_ = 0;
  int idle_arrivals_ = 0;
};

class ReleaseAdapter final : public CustomRelease {
 public:
  ReleaseAdapter(SuppliedRelease rule, RunContextPtr context)
      : rule_(std::move(rule)), context_(std::move(context)) {
    if (rule_.period.empty()) return;
    const RuleSpec spec{rule_.name, {{"period", rule_.period, {"release"}}}};
    period_ = ParameterReader(spec, context_->scenario->unit).positive_time("period", 1);
  }

  RuleSpec substitute() const override { return {std::string(kDefaultRelease)}; }
  ReleaseTraits traits() const override { return {.counts_work = true}; }
  std::unique_ptr<ReleaseRule> make(const CoordinatorSettings& /*settings*/) const override {
    return std::make_unique<ReleaseFunction>(rule_, context_, period_);
  }

 private:
  SuppliedRelease rule_;
  RunContextPtr context_;
  std::optional<Duration> period_;
};

}  // namespace

std::shared_ptr<const CustomRule> adapt(SuppliedRelease rule, RunContextPtr context) {
  return std::make_shared<ReleaseAdapter>(std::move(rule), std::move(context));
}

}  // namespace takt::embed
