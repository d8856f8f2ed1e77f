#include "node/controllers/kinds.h"

#include <fmt/core.h>

#include <array>

#include "node/transport/listen_address.h"
#include "shop/text.h"

namespace takt {
namespace {

struct ControllerKind {
  std::string_view name;
  std::string_view summary;
  OpenDevice (*read)(ParameterReader&);
};

constexpr auto kControllerKinds = std::to_array<ControllerKind>({
    {"manual", "a page for a tablet (listen)", controllers::manual},
    {"modbus", "Modbus TCP (host, port, unit, base, word_order, poll)", controllers::modbus},
    {"mqtt", "JSON through a broker (host, port, topic, ca_file, username, password_file, ...)",
     controllers::mqtt},
    {"opcua", "OPC UA, through a bridge in Python (url, prefix, python, certificate_file, ...)",
     controllers::opcua},
    {"program", "your own, which exchanges lines of JSON (command, and any others)",
     controllers::program},
});

}  // namespace

std::string controllers::text_of(ParameterReader& parameters, std::string_view key,
                                 const char* fallback) {
  if (const Parameter* parameter = parameters.find(key)) return parameter->value;
  if (fallback != nullptr) return fallback;
  const RuleSpec& spec = parameters.spec();
  throw InputError(spec.location,
                   fmt::format("a {} controller needs {}; add it", spec.name, quote(key)));
}

ControllerConfig read_controller(const RuleSpec& spec, TimeUnit unit) {
  ParameterReader parameters(spec, unit);
  const ControllerKind& kind = row_named(kControllerKinds, spec.name, spec, "controller");
  ControllerConfig config{.timeout =
                              parameters.positive_time("timeout", kSecond * 2 / length_of(unit))};
  if (config.timeout < kMillisecond * 100 || config.timeout > kMinute) {
    throw InputError(spec.location, "a controller's timeout must be from 100ms to 60s");
  }
  config.open = kind.read(parameters);
  parameters.finish();
  return config;
}

void check_deployment_keys(const Scenario& scenario) {
  for (const Machine& machine : scenario.plant.machines) {
    if (!machine.controller.name.empty()) read_controller(machine.controller, scenario.unit);
  }
  for (const Computer& computer : scenario.hosts) {
    if (!computer.dashboard.empty()) read_listen_address(computer.dashboard, computer.location);
  }
}

std::vector<Listing> list_controllers() {
  return listing_of(kControllerKinds);
}

}  // namespace takt
