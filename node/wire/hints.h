#pragma once

#include "agents/protocol/messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the best-effort messages of hints.proto. values.h gives the conventions.
namespace takt::wire {

void write(const Tooling& tooling, v1::Tooling& out, const NameResolver& names);
Tooling read(const v1::Tooling& in, NameResolver& names);

void write(const Ticket& ticket, v1::Ticket& out, const NameResolver& names);
Ticket read(const v1::Ticket& in, NameResolver& names);

void write_body(const Ask& ask, v1::Letter& letter, Context& context);
void write_body(const Forecast& forecast, v1::Letter& letter);
void write_body(const Status& status, v1::Letter& letter, Context& context);
void write_body(const Feedback& feedback, v1::Letter& letter, Context& context);
void write_body(const DemandChange& demand, v1::Letter& letter);
void write_body(const Workload& workload, v1::Letter& letter);
void write_body(const Report& report, v1::Letter& letter, Context& context);
void write_body(const Lateness& lateness, v1::Letter& letter, Context& context);

Ask read(const v1::Ask& in, NameResolver& names);
Forecast read(const v1::Forecast& in);
Status read(const v1::Status& in, NameResolver& names);
Feedback read(const v1::Feedback& in, NameResolver& names);
Workload read(const v1::Workload& in);
Report read(const v1::Report& in, NameResolver& names);
Lateness read(const v1::Lateness& in, NameResolver& names);

}  // namespace takt::wire
