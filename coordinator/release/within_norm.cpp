#include <utility>

#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Periodic release within a workload norm (Zhong et al. 2020): a job goes if it takes no machine's
/// corrected load past the norm. The rules that also avoid starvation are these, with `pull`
/// called.
class WithinNorm : public Periodic {
 public:
  WithinNorm(ParameterReader& parameters, Gate::Reach reach)
      : Periodic(parameters), norm_(parameters.positive_time("norm", 8)), reach_(reach) {}

  void review(Gate& gate) override {
    Pool::Entries& pool = gate.pool().entries();
    for (auto next = pool.begin(); next != pool.end();) {
      const auto entry = next++;
      std::optional<Plan> plan;
      if (reach_ == Gate::Reach::any_route) plan = gate.best_plan(entry, {.norm = norm_});
      if (!plan) {
        plan = gate.best_plan(entry);
        if (!may_go(entry, *plan, gate)) continue;
      }
      gate.release(entry, std::move(*plan));
    }
  }

  void pull(Gate& gate) override { gate.feed_starving(reach_); }

 private:
  /// A job that alone passes the norm could never fit. It goes once the machines that it would
  /// overfill are empty, or when it can wait no longer.
  bool may_go(Gate::Entry entry, const Plan& plan, const Gate& gate) const {
    bool fits = true;
    for (const Assignment& assignment : plan) {
      const Duration own = load_of(plan, assignment.machine, *entry->second.job);
      const Duration others = gate.floor().load(assignment.machine);
      if (own > norm_ && cannot_wait(entry, gate.now())) return true;
      if (others > Duration() && others + own > norm_) fits = false;
    }
    return fits;
  }

  Duration norm_;
  Gate::Reach reach_;
};

}  // namespace

Rule on_best_route(ParameterReader& parameters, const CoordinatorSettings& /*shop*/) {
  return std::make_unique<WithinNorm>(parameters, Gate::Reach::best_route);
}

Rule on_any_route(ParameterReader& parameters, const CoordinatorSettings& /*shop*/) {
  return std::make_unique<WithinNorm>(parameters, Gate::Reach::any_route);
}

}  // namespace takt::release
