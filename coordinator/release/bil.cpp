#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Backward infinite loading: a job is released at the last review before its planned release,
/// whatever the load. A job with no due date is released at the next review.
class Bil : public Periodic {
 public:
  using Periodic::Periodic;

  bool waits_for_planned_release() const override { return true; }

  void review(ReleaseContext& context) override {
    Pool::Entries& pool = context.pool().entries();
    while (!pool.empty() && cannot_wait(pool.begin(), context.now())) context.release(pool.begin());
    for (auto undated = pool.lower_bound({kNever}); undated != pool.end();)
      context.release(undated++);
  }
};

}  // namespace

Rule bil(ParameterReader& parameters, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<Bil>(parameters);
}

}  // namespace takt::release
