#include <utility>

#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Periodic release within a workload norm (Zhong et al. 2020): a job goes if it takes no machine's
/// corrected load past the norm. The rules that also avoid starvation are these, with `pull`
/// called.
class WithinNorm : public Periodic {
 public:
  WithinNorm(ParameterReader& parameters, ReleaseContext::PullScope scope)
      : Periodic(parameters), norm_(parameters.positive_time("norm", 8)), scope_(scope) {}

  void review(ReleaseContext& context) override {
    Pool::Entries& pool = context.pool().entries();
    for (auto next = pool.begin(); next != pool.end();) {
      const auto entry = next++;
      std::optional<FixedRoute> route;
      if (scope_ == ReleaseContext::PullScope::any_route)
        route = context.best_route_for(entry, {.norm = norm_});
      if (!route) {
        route = context.best_route_for(entry);
        if (!may_go(entry, *route, context)) continue;
      }
      context.release(entry, std::move(*route));
    }
  }

  void pull(ReleaseContext& context) override { context.feed_starving(scope_); }

 private:
  /// A job that alone passes the norm could never fit. It goes once the machines that it would
  /// overfill are empty, or when it can wait no longer.
  bool may_go(ReleaseContext::Entry entry, const FixedRoute& route,
              const ReleaseContext& context) const {
    bool fits = true;
    for (const Assignment& assignment : route) {
      const Duration job_load = load_of(route, assignment.machine, *entry->second.job);
      const Duration other_load = context.floor().load(assignment.machine);
      if (job_load > norm_ && cannot_wait(entry, context.now())) return true;
      if (other_load > Duration() && other_load + job_load > norm_) fits = false;
    }
    return fits;
  }

  Duration norm_;
  ReleaseContext::PullScope scope_;
};

}  // namespace

Rule on_best_route(ParameterReader& parameters, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<WithinNorm>(parameters, ReleaseContext::PullScope::best_route);
}

Rule on_any_route(ParameterReader& parameters, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<WithinNorm>(parameters, ReleaseContext::PullScope::any_route);
}

}  // namespace takt::release
