#pragma once

#include "agents/protocol/history.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of history.proto. values.h gives the conventions.
namespace takt::wire {

void write_body(const EventBatch& batch, v1::Letter& letter, Context& context);
void write_body(const EventsStored& stored, v1::Letter& letter);

EventBatch read(const v1::EventBatch& in, NameResolver& names);

void write(const HistoryEvent& event, v1::HistoryEvent& out, const NameResolver& names);
HistoryEvent read(const v1::HistoryEvent& in, NameResolver& names);

void write(const EventMark& mark, v1::EventMark& out);
EventMark read(const v1::EventMark& in);

void write(const PendingEvent& pending, v1::PendingEvent& out, const NameResolver& names);
PendingEvent read(const v1::PendingEvent& in, NameResolver& names);

}  // namespace takt::wire
