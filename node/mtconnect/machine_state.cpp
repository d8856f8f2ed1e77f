#include "node/mtconnect/machine_state.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "shop/text.h"

namespace takt::mtconnect {
namespace {

constexpr std::size_t kMaxFaultsPerItem = 32;

/// An agent may serve several machines, and it also describes itself as a device.
const Observation& select_execution(const Document& current, const std::string& wanted) {
  std::set<std::string> devices;
  std::vector<std::string> known;
  const Observation* selected = nullptr;
  for (const Observation& observation : current.observations) {
    if (observation.type != "Execution") continue;
    known.push_back(observation.item);
    if (!wanted.empty() && wanted != observation.item && wanted != observation.name) continue;
    devices.insert(observation.device);
    if (selected == nullptr) selected = &observation;
  }
  if (known.empty()) throw DocumentError("it reports no execution state, so Takt cannot follow it");
  if (selected == nullptr) {
    throw DocumentError(fmt::format("it has no execution {}; set 'execution' to one of: {}",
                                    quote(wanted), fmt::join(known, ", ")));
  }
  if (devices.size() == 1) return *selected;
  throw DocumentError(fmt::format("it serves several machines; end the url with one of: /{}",
                                  fmt::join(devices, ", /")));
}

/// Prefers an item of the execution's own component, which is one path of the controller.
MachineState::Item select_item(const Document& current, const Observation& execution,
                               std::string_view type) {
  MachineState::Item item;
  for (const Observation& observation : current.observations) {
    const std::string& kind = observation.sub_type;
    if (observation.device != execution.device || observation.type != type ||
        !(kind.empty() || kind == "ALL" || kind == "GOOD" || kind == "COMPLETE"))
      continue;
    if (observation.component == execution.component) return {observation.item};
    if (item.id.empty()) item.id = observation.item;
  }
  return item;
}

}  // namespace

MachineState MachineState::from_current(const Document& current, const std::string& execution) {
  const Observation& selected = select_execution(current, execution);
  MachineState state{selected.device,
                     {selected.item},
                     select_item(current, selected, "ControllerMode"),
                     select_item(current, selected, "PartCount"),
                     select_item(current, selected, "EmergencyStop")};
  for (const Observation& observation : in_sequence(current.observations)) state.apply(observation);
  return state;
}

void MachineState::apply(const Observation& observation) {
  if (observation.device != device) return;
  if (!observation.is_condition) {
    for (Item* item : {&execution, &mode, &part_count, &emergency_stop}) {
      if (item->id == observation.item)
        item->value = observation.value.empty() ? kUnavailable : observation.value;
    }
    return;
  }
  auto& active = faults[observation.item];
  if (observation.type == "Fault") {
    if (active.size() < kMaxFaultsPerItem) active[observation.code] = observation.value;
  } else if (observation.type == "Unavailable" ||
             (observation.type == "Normal" && observation.code.empty())) {
    active.clear();
  } else {
    active.erase(observation.code);
  }
  if (active.empty()) faults.erase(observation.item);
}

bool MachineState::is_producing() const {
  return execution.value == "ACTIVE" && !mode.value.starts_with("MANUAL");
}

std::int64_t MachineState::parts() const {
  const std::string_view count = part_count.value;  // Some agents write 12.0.
  return std::max<std::int64_t>(parse_integer(count.substr(0, count.find('.'))).value_or(-1), -1);
}

std::string MachineState::problem() const {
  if (!is_available()) {
    return "its MTConnect agent answers, but the machine's state is UNAVAILABLE; check that the "
           "machine and its adapter are on";
  }
  if (emergency_stop.value == "TRIGGERED") return "the machine's emergency stop is pressed";
  if (faults.empty()) return "";
  const auto& [item, active] = *faults.begin();
  const auto& [code, text] = *active.begin();
  return fmt::format("the machine reports the fault {}{}", code.empty() ? item : code,
                     text.empty() ? "" : ": " + text);
}

std::vector<Observation> in_sequence(std::vector<Observation> observations) {
  std::ranges::stable_sort(observations, {}, &Observation::sequence);
  return observations;
}

}  // namespace takt::mtconnect
