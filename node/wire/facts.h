#pragma once

#include "agents/protocol/facts.h"
#include "node/wire/context.h"
#include "takt/v1/journal.pb.h"

// Converts the facts of journal.proto. values.h gives the conventions.
namespace takt::wire {

void write(const Fact& fact, v1::Fact& out, Context& context);
Fact read(const v1::Fact& in, Context& context);

}  // namespace takt::wire
