#pragma once

#include "agents/protocol/requests.h"
#include "node/wire/context.h"
#include "takt/v1/desk.pb.h"

// Converts the requests and replies of desk.proto, without their tokens. The definitions are in
// requests.cpp and replies.cpp. values.h gives the conventions.
namespace takt::wire {

void write(const RequestBody& body, v1::Request& out, Context& context);
RequestBody read(const v1::Request& in, Context& context);

void write(const Answer& answer, v1::Reply& out, Context& context);
Answer read(const v1::Reply& in, Context& context);

using Releases = google::protobuf::RepeatedPtrField<v1::Release>;
/// There is one time per part. It is `kNever` for a part that has not been released.
void write(const std::vector<Time>& releases, Releases& out);
std::vector<Time> read(const Releases& in);

void write(const CopyStatus& copy, v1::CopyStatus& out);
CopyStatus read(const v1::CopyStatus& in);

}  // namespace takt::wire
