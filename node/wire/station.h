#pragma once

#include "agents/protocol/station_messages.h"
#include "node/wire/context.h"
#include "takt/v1/letter.pb.h"

// Converts the messages of station.proto. values.h gives the conventions.
namespace takt::wire {

void write_body(const AskJobs& ask, v1::Letter& letter);
void write_body(const JobList& list, v1::Letter& letter, Context& context);
void write_body(const Pick& pick, v1::Letter& letter);
void write_body(const UserList& list, v1::Letter& letter);

JobList read(const v1::JobList& in, NameResolver& names);
Pick read(const v1::Pick& in);

void write(const User& user, v1::User& out);
User read(const v1::User& in);

void write(const UserList& list, v1::UserList& out);
UserList read(const v1::UserList& in);

}  // namespace takt::wire
