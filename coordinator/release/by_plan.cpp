#include <algorithm>

#include "coordinator/release/planner.h"
#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Releases each job when the `Planner` says, and forwards every change to it.
///
/// It does its work in `pull` and not in `review`, because the plan must be kept up to date even
/// while the pool is empty.
class ByPlan final : public ReleaseRule {
 public:
  ByPlan(ParameterReader& parameters, const CoordinatorSettings& settings)
      : planner_(Planner::Parameters::read(parameters, settings.rules.policy.goal), settings) {}

  void pull(ReleaseContext& context) override {
    planner_.update(context.turn());
    Pool::Entries& pool = context.pool().entries();
    Time next = kNever;
    for (auto entry = pool.begin(); entry != pool.end();) {
      const JobId id = entry->first.job;
      if (const Time start = planner_.release_time_of(id); start > context.now()) {
        next = std::min(next, start);
        ++entry;
        continue;
      }
      context.report_forecast(id, planner_.end_of(id.order).value());
      context.release(entry++, {});
    }
    if (next != kNever) context.set_timer(next);
  }

  /// A projection follows no plan, so it releases every job at once.
  Time release_time(const Job& /*job*/, Duration /*min_lead_time*/) const override { return {}; }
  std::optional<Time> planned_end(OrderNumber number) const override {
    return planner_.end_of(number);
  }

  void on_change(ReleaseContext& context) override {
    if (planner_.needs_update()) context.request_pull();
  }
  void on_timer(ReleaseContext& context) override { context.request_pull(); }

  void on_order(const BookedOrder& order) override { planner_.add(order); }
  void on_release(Job& job) override { planner_.on_release(job); }
  void on_cancel(OrderNumber number, ReleaseContext& context) override {
    planner_.cancel(number, context.now());
    on_change(context);
  }
  void on_close(OrderNumber number, std::optional<Time> /*completion*/) override {
    planner_.remove(number);
  }

  void on_status(MachineId machine, const std::shared_ptr<const MachineStatus>& status,
                 Time now) override {
    planner_.on_status(machine, status, now);
  }
  void on_underway(const Underway& underway, Time now) override {
    planner_.on_underway(underway, now);
  }
  void on_contact(const Contact& contact, ReleaseContext& context) override {
    planner_.on_contact(contact, context.turn());
  }
  void on_clock_step(Duration step) override { planner_.on_clock_step(step); }
  void on_programme(const Programme& proposal) override { planner_.on_programme(proposal); }

 private:
  Planner planner_;
};

}  // namespace

Rule by_plan(ParameterReader& parameters, const CoordinatorSettings& settings) {
  return std::make_unique<ByPlan>(parameters, settings);
}

}  // namespace takt::release
