#pragma once

#include "agents/protocol/routing_record.h"
#include "node/wire/name_resolver.h"
#include "takt/v1/trace.pb.h"

// Converts the messages of trace.proto. values.h gives the conventions.
namespace takt::wire {

void write(const RoutingRecord& record, v1::RoutingRecord& out, const NameResolver& names);
/// `agent` is the sender, which must be a stage.
RoutingRecord read(const v1::RoutingRecord& in, Address agent, NameResolver& names);

}  // namespace takt::wire
