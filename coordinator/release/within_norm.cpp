#include <utility>

#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Periodic release within a workload norm (Zhong et al. 2020): a job is released if it raises no
/// machine's corrected load above the norm. The rules that also avoid starvation use the same
/// class, but have the trait `pulls`.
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
  /// A job whose own load is above the norm could never fit. It is released once the machines that
  /// it would overload have no other load, or when it cannot wait any longer.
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
