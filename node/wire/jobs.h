#pragma once

#include "agents/job.h"
#include "node/wire/context.h"
#include "takt/v1/job.pb.h"

namespace takt::wire {

void write(const Job& job, v1::Job& out, Context& context);
JobPtr read(const v1::Job& in, Context& context);

using WirePlan = google::protobuf::RepeatedPtrField<v1::Job::Assignment>;
void write(const std::vector<Assignment>& plan, WirePlan& out, const Lexicon& names);
std::vector<Assignment> read(const WirePlan& in, Lexicon& names);

void write(const Leg& leg, v1::Leg& out);
Leg read(const v1::Leg& in);

}  // namespace takt::wire
