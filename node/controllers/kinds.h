#pragma once

#include <string>
#include <vector>

#include "node/controllers/device.h"
#include "shop/rule_spec.h"
#include "shop/scenario.h"

// A new kind of controller is one file, and one row of the table in kinds.cpp.

namespace takt {

struct ControllerPlan {
  OpenDevice open;
  Duration timeout;
};

/// It throws `InputError` for an unknown kind or a bad parameter.
ControllerPlan read_controller(const RuleSpec& choice, TimeUnit unit);
/// Judges every machine's controller, and the dashboard's address.
void check_deployment_keys(const Scenario& scenario);
std::vector<Listing> list_controllers();

namespace controllers {

/// With no `otherwise`, the parameter must be given.
std::string text_of(ParameterReader& parameters, std::string_view key,
                    const char* otherwise = nullptr);

OpenDevice modbus(ParameterReader& parameters);
OpenDevice mqtt(ParameterReader& parameters);
OpenDevice opcua(ParameterReader& parameters);
OpenDevice program(ParameterReader& parameters);
OpenDevice manual(ParameterReader& parameters);

}  // namespace controllers
}  // namespace takt
