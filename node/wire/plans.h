#pragma once

#include "agents/protocol/messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of plan.proto. values.h gives the conventions.
namespace takt::wire {

void write_body(const Programme& programme, v1::Letter& letter, Context& context);
void write_body(const Underway& underway, v1::Letter& letter, Context& context);

Programme read(const v1::Programme& in, NameResolver& names);
Underway read(const v1::Underway& in, NameResolver& names);

}  // namespace takt::wire
