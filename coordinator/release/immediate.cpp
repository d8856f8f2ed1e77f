#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

class Immediate : public ReleaseRule {
 public:
  void review(ReleaseContext& context) override {
    while (!context.pool().empty()) context.release(context.pool().entries().begin());
  }
};

}  // namespace

Rule immediate(ParameterReader& /*parameters*/, const CoordinatorSettings& /*settings*/) {
  return std::make_unique<Immediate>();
}

}  // namespace takt::release
