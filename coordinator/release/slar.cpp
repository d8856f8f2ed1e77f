#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

/// Superfluous load avoidance release (Land and Gaalman 1998). A starving machine pulls any job,
/// and a machine with no urgent job in its queue pulls one whose planned release has passed.
class Slar : public ByPlannedRelease {
 public:
  using ByPlannedRelease::ByPlannedRelease;

  void pull(Gate& gate) override {
    gate.feed_starving(Gate::Reach::any_route);
    for (const MachineId machine : gate.floor().machines()) {
      if (gate.floor().lacks_urgent_work(machine, allowance().value(), gate.now())) {
        gate.pull(machine, Gate::Reach::any_route, gate.now());
      }
    }
  }
};

}  // namespace

Rule slar(ParameterReader& parameters, const CoordinatorSettings& /*shop*/) {
  return std::make_unique<Slar>(parameters);
}

}  // namespace takt::release
