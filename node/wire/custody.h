#pragma once

#include "agents/protocol/custody_messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of custody.proto. values.h gives the conventions.
namespace takt::wire {

using WireEpochs = google::protobuf::RepeatedPtrField<v1::MachineEpoch>;
void write(const std::vector<MachineEpoch>& epochs, WireEpochs& out, const NameResolver& names);
void write(const Beat& beat, v1::Beat& out, const NameResolver& names);
void write_body(const Beat& beat, v1::Letter& letter, Context& context);
void write_body(const Starting& starting, v1::Letter& letter, Context& context);
void write_body(const Arrived& arrived, v1::Letter& letter);
void write_body(const Fence& fence, v1::Letter& letter, Context& context);
void write_body(const Fenced& fenced, v1::Letter& letter, Context& context);

std::vector<MachineEpoch> read(const WireEpochs& in, NameResolver& names);
Beat read(const v1::Beat& in, NameResolver& names);
Fence read(const v1::Fence& in, NameResolver& names);

}  // namespace takt::wire
