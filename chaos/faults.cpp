#include "chaos/faults.h"

#include "shop/rule_spec.h"
#include "shop/text.h"

namespace takt {

FaultSet FaultSet::named(const std::vector<std::string>& names, bool processes) {
  FaultSet set;
  if (names.empty()) set.bits_.set();
  for (const std::string& name : names) {
    const FaultKind& kind = row_named(kFaultKinds, name, {.location = {"--faults"}}, "fault");
    if (processes && !kind.works_on_processes) {
      throw InputError(
          {"--faults"},
          quote(name) + " cannot be done to processes; write crash, pause or blackout");
    }
    set.bits_.set(&kind - kFaultKinds.data());
  }
  return set;
}

}  // namespace takt
