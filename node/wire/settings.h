#pragma once

#include "coordinator/settings/agent_settings.h"
#include "node/wire/name_resolver.h"
#include "takt/v1/settings.pb.h"

// Converts the messages of settings.proto. The definitions are in settings.cpp, house_rules.cpp and
// profiles.cpp. values.h gives the conventions.
namespace takt::wire {

void write(const AgentSettings& settings, v1::Settings& out, const NameResolver& names);
AgentSettings read(const v1::Settings& in, NameResolver& names);

void write(const HouseRules& rules, v1::HouseRules& out);
HouseRules read(const v1::HouseRules& in);

void write(const MachineProfile& profile, v1::MachineProfile& out, const NameResolver& names);
MachineProfile read(const v1::MachineProfile& in, NameResolver& names);

}  // namespace takt::wire
