#include "agents/protocol/address.h"

namespace takt {

std::string Address::text(const Names& names) const {
  switch (role()) {
    case Role::coordinator:
      return "coordinator";
    case Role::stage:
      return "stage/" + names.stages[stage()];
    case Role::machine:
      return "machine/" + names.machines[machine()];
    case Role::controller:
      return "controller/" + names.machines[machine()];
    case Role::desk:
      break;
  }
  return "desk";
}

}  // namespace takt
