#pragma once

#include "agents/protocol/custody_messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of custody.proto. values.h gives the conventions.
namespace takt::wire {

void write(const Beat& beat, v1::Beat& out);
void write_body(const Beat& beat, v1::Letter& letter);
void write_body(const Starting& starting, v1::Letter& letter, Context& context);
void write_body(const Arrived& arrived, v1::Letter& letter);
void write_body(const Fence& fence, v1::Letter& letter, Context& context);
void write_body(const Fenced& fenced, v1::Letter& letter, Context& context);

Beat read(const v1::Beat& in);
Fence read(const v1::Fence& in, NameResolver& names);

}  // namespace takt::wire
