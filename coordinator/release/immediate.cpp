#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

class Immediate : public ReleaseRule {
 public:
  void review(Gate& gate) override {
    while (!gate.pool().empty()) gate.release(gate.pool().entries().begin());
  }
};

}  // namespace

Rule immediate(ParameterReader& /*parameters*/, const CoordinatorSettings& /*shop*/) {
  return std::make_unique<Immediate>();
}

}  // namespace takt::release
