#include <atomic>
#include <cstdlib>
#include <new>

#include "support/run.h"

#ifndef __SANITIZE_ADDRESS__  // which has an allocator of its own

namespace {
std::atomic<std::int64_t> allocations = 0;  // NOLINT(*-non-const-global-variables)
}  // namespace

void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept {
  std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

namespace takt {
namespace {

/// An order allocates when it is accepted. If no message does, then what further orders cost does
/// not depend on how long their routes are.
TEST(Allocation, NoMessageAllocates) {
  for (const std::string policy : {"{routing: brs+all, dispatch: edd}", "{routing: mal}",
                                   "{forecasts: publish}", "{routing: first-idle}"}) {
    for (const std::string delay : {"0", "5ms"}) {
      const auto count = [&](int stages, int orders) {
        const Scenario scenario = scenario_of("generate: {shop: flow-shop, products: 2, load: 0.5}",
                                              {"policy=" + policy, "network.delay=" + delay,
                                               "generate.stages=" + std::to_string(stages),
                                               "generate.orders=" + std::to_string(orders)});
        const std::int64_t before = allocations;
        simulate(scenario);
        return static_cast<double>(allocations - before);
      };
      const auto for_an_order = [&](int stages) {
        return (count(stages, 4000) - count(stages, 2000)) / 2000;
      };
      const double short_route = for_an_order(2);
      EXPECT_GT(short_route, 0);
      EXPECT_NEAR(for_an_order(12), short_route, 0.1) << policy << delay;
    }
  }
}

}  // namespace
}  // namespace takt

#endif
