#pragma once

#include <memory>

#include "agents/agent.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of letter.proto. values.h gives the conventions.
namespace takt::wire {

void write(const Wake& wake, v1::Wake& out);
Wake read(const v1::Wake& in);

/// These two convert a message without its sender and receiver, as a packet or an `Outgoing` fact
/// contains it.
void write_contents(const Message& message, v1::Letter& out, Context& context);
std::shared_ptr<const Contents> read_contents(const v1::Letter& in, Context& context);

void write(const Letter& letter, v1::Letter& out, Context& context);
Letter read(const v1::Letter& in, Context& context);

}  // namespace takt::wire
