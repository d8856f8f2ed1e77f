#pragma once

#include <string>
#include <vector>

#include "node/controllers/device.h"
#include "shop/rule_spec.h"
#include "shop/scenario.h"

// A new kind of controller is one file, and one row of the table in kinds.cpp.

// The kinds of controller that a scenario can name. To add one, write a function in
// `takt::controllers`, and add a row to the table in kinds.cpp.
namespace takt {

/// A controller's validated settings. `timeout` is for `DeviceServices::timeout`.
struct ControllerConfig {
  OpenDevice open;
  Duration timeout;
};

/// It throws `InputError` for an unknown kind or a bad parameter.
ControllerConfig read_controller(const RuleSpec& spec, TimeUnit unit);
/// Validates the scenario keys that only a deployment uses: every machine's controller, and the
/// dashboard's address. It throws `InputError`.
void check_deployment_keys(const Scenario& scenario);
/// Returns the name and summary of each kind, for help texts.
std::vector<Listing> list_controllers();

namespace controllers {

/// Returns the parameter `key`, or `fallback` if it is absent. If `fallback` is null, the
/// parameter is required, and its absence throws `InputError`.
std::string text_of(ParameterReader& parameters, std::string_view key,
                    const char* fallback = nullptr);

/// Each of these validates the parameters of one kind, and throws `InputError` for a bad one.
OpenDevice modbus(ParameterReader& parameters);
OpenDevice mqtt(ParameterReader& parameters);
OpenDevice opcua(ParameterReader& parameters);
OpenDevice program(ParameterReader& parameters);
OpenDevice manual(ParameterReader& parameters);

}  // namespace controllers
}  // namespace takt
