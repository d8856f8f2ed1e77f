#pragma once

#include "agents/protocol/recovery_messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of recovery.proto. values.h gives the conventions.
namespace takt::wire {

void write(const JournalPosition& position, v1::JournalPosition& out);
void write(const JournalHeader& header, v1::JournalHeader& out);
void write(const JournalFault& fault, v1::JournalFault& out, const NameResolver& names);
void write(const Resume& resume, v1::Resume& out, const NameResolver& names);
void write(const RecoveryReport& report, v1::RecoveryReport& out, const NameResolver& names);
void write_body(const JournalStatus& status, v1::Letter& letter, Context& context);
void write_body(const Survey& survey, v1::Letter& letter);
void write_body(const Inventory& inventory, v1::Letter& letter, Context& context);
void write_body(const Resume& resume, v1::Letter& letter, Context& context);
void write_body(const Dispatched& dispatched, v1::Letter& letter, Context& context);

JournalPosition read(const v1::JournalPosition& in);
JournalHeader read(const v1::JournalHeader& in);
JournalFault read(const v1::JournalFault& in, NameResolver& names);
JournalStatus read(const v1::JournalStatus& in, NameResolver& names);
Inventory read(const v1::Inventory& in, Context& context);
Resume read(const v1::Resume& in, NameResolver& names);
RecoveryReport read(const v1::RecoveryReport& in, NameResolver& names);

}  // namespace takt::wire
