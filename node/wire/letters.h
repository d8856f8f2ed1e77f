#pragma once

#include "agents/agent.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

namespace takt::wire {

void write(const Wake& wake, v1::Wake& out);
Wake read(const v1::Wake& in);

void write(const Letter& letter, v1::Letter& out, Context& context);
Letter read(const v1::Letter& in, Context& context);

}  // namespace takt::wire
