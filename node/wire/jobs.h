#pragma once

#include "agents/protocol/job.h"
#include "node/wire/context.h"
#include "node/wire/values.h"
#include "takt/v1/job.pb.h"

// Converts the messages of job.proto. values.h gives the conventions.
namespace takt::wire {

void write(const Job& job, v1::Job& out, Context& context);
/// It checks that the job's progress, current operation and fixed route all fit its route.
JobPtr read(const v1::Job& in, Context& context);

/// `Out`, and `In` below, is `v1::Job` or `v1::Ticket`.
template <typename Out>
void write_urgency(const Urgency& urgency, Out& out) {
  if (urgency.wanted == kNever) return;
  out.mutable_urgency()->set_wanted(urgency.wanted.micros());
  out.mutable_urgency()->set_timed(urgency.is_timed);
}

template <typename In>
Urgency read_urgency(const In& in) {
  if (!in.has_urgency()) return {};
  require(!in.urgency().timed() || in.has_due(), "a job with no due date is timed");
  return {read_time(in.urgency().wanted()), in.urgency().timed()};
}

using WireMarks = google::protobuf::RepeatedField<int>;
void write(const std::vector<RouteState::Mark>& marks, WireMarks& out);
std::vector<RouteState::Mark> read(const WireMarks& in);

using WirePlan = google::protobuf::RepeatedPtrField<v1::Job::Assignment>;
void write(const std::vector<Assignment>& plan, WirePlan& out, const NameResolver& names);
std::vector<Assignment> read(const WirePlan& in, NameResolver& names);

void write(const Leg& leg, v1::Leg& out);
Leg read(const v1::Leg& in);

}  // namespace takt::wire
