#include "report/summary.h"

namespace takt {

double Summary::utilisation() const {
  double busy = 0;
  double on_shift = 0;
  for (const MachineTimes& times : machines) {
    busy += (times.working + times.setup).real();
    on_shift += (times.working + times.setup + times.down + times.idle).real();
  }
  return on_shift > 0 ? busy / on_shift : 0;
}

}  // namespace takt
