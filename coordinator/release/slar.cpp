#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Superfluous load avoidance release (Land and Gaalman 1998). A starving machine pulls any job,
/// and a machine with no urgent job in its queue pulls one whose planned release has passed.
class Slar : public ByPlannedRelease {
 public:
  using ByPlannedRelease::ByPlannedRelease;

  void pull(ReleaseContext& context) override {
    context.feed_starving(ReleaseContext::PullScope::any_route);
    for (const MachineId machine : context.floor().machines()) {
      if (context.floor().lacks_urgent_work(machine, allowance().value(), context.now())) {
        context.pull(machine, ReleaseContext::PullScope::any_route, context.now());
      }
    }
  }
};

}  // namespace

Rule slar(ParameterReader& parameters, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<Slar>(parameters);
}

}  // namespace takt::release
