#include "report/summary.h"

#include <algorithm>
#include <limits>

namespace takt {
namespace {

void add_within_limit(Duration& sum, Duration more) {
  sum += std::min(more, Duration(std::numeric_limits<std::int64_t>::max()) - sum);
}

}  // namespace

MachineTimes Summary::machine_time() const {
  MachineTimes total;
  for (const MachineTimes& times : machines) {
    add_within_limit(total.working, times.working);
    add_within_limit(total.setup, times.setup);
    add_within_limit(total.down, times.down);
    add_within_limit(total.off_shift, times.off_shift);
    add_within_limit(total.idle, times.idle);
  }
  return total;
}

double Summary::utilisation() const {
  return utilisation_of(machine_time());
}

double utilisation_of(const MachineTimes& times) {
  const double busy = times.working.real() + times.setup.real();
  const double on_shift = busy + times.down.real() + times.idle.real();
  return on_shift > 0 ? busy / on_shift : 0;
}

}  // namespace takt
