#pragma once

#include "agents/protocol/change_messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of changes.proto. values.h gives the conventions.
namespace takt::wire {

void write_body(const Revise& revise, v1::Letter& letter, Context& context);
void write_body(const MachineUse& use, v1::Letter& letter, Context& context);

void write(const Revise& revise, v1::Revise& out, Context& context);
Revise read(const v1::Revise& in, Context& context);

void write(const MachineUse& use, v1::MachineUse& out, const NameResolver& names);
MachineUse read(const v1::MachineUse& in, NameResolver& names);

}  // namespace takt::wire
