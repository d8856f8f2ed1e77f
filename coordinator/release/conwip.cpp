#include "coordinator/release/rules.h"

namespace takt::release {
namespace {

constexpr int kJobsPerMachine = 3;

/// Constant work in progress (Spearman, Woodruff and Hopp 1990). A finished part that waits for its
/// assembly does not count. Otherwise an order with more parts than the cap could never finish.
class Conwip : public ByPlannedRelease {
 public:
  Conwip(ParameterReader& parameters, int machines)
      : ByPlannedRelease(parameters),
        cap_(parameters.integer("cap", kJobsPerMachine * machines, 1, 1'000'000'000)) {}

  void review(ReleaseContext& context) override {
    while (!context.pool().empty() && context.floor().jobs() < cap_) {
      context.release(context.pool().entries().begin());
    }
  }

 private:
  std::size_t cap_;
};

}  // namespace

Rule conwip(ParameterReader& parameters, const CoordinatorSettings& settings) {
  return std::make_unique<Conwip>(parameters, static_cast<int>(settings.machines.size()));
}

}  // namespace takt::release
