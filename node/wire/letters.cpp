#include "node/wire/letters.h"

#include "node/wire/changes.h"
#include "node/wire/controller.h"
#include "node/wire/custody.h"
#include "node/wire/hints.h"
#include "node/wire/history.h"
#include "node/wire/jobs.h"
#include "node/wire/orders.h"
#include "node/wire/plans.h"
#include "node/wire/recovery.h"
#include "node/wire/station.h"

namespace takt::wire {
namespace {

using Reason = Wake::Reason;

constexpr EnumTable<Reason, v1::Wake::Reason, Wake::kReasons> kReasons{
    "reason to wake",
    {{{Reason::event, v1::Wake::REASON_EVENT},
      {Reason::boot, v1::Wake::REASON_BOOT},
      {Reason::patience, v1::Wake::REASON_PATIENCE},
      {Reason::refresh, v1::Wake::REASON_REFRESH},
      {Reason::release, v1::Wake::REASON_RELEASE},
      {Reason::offer, v1::Wake::REASON_OFFER},
      {Reason::pull, v1::Wake::REASON_PULL},
      {Reason::dispatch, v1::Wake::REASON_DISPATCH},
      {Reason::link, v1::Wake::REASON_LINK}}}};

void write_body(const Wake& wake, v1::Letter& letter) {
  write(wake, *letter.mutable_wake());
}

void write_body(const Handover& handover, v1::Letter& letter, Context& context) {
  write(*handover.job, *letter.mutable_handover(), context);
}

void write_body(const Progress& progress, v1::Letter& letter) {
  v1::Progress& out = *letter.mutable_progress();
  out.set_order(progress.job.order);
  out.set_part(progress.job.part);
  out.set_done(progress.done);
  out.set_last(progress.last);
}

void write_body(const Cancel& cancel, v1::Letter& letter) {
  letter.mutable_cancel()->set_order(cancel.order);
}

void write_body(const Forget& forget, v1::Letter& letter) {
  letter.mutable_forget()->set_order(forget.order);
}

void write_body(const PlaceOrder& message, v1::Letter& letter, Context& context) {
  write(*message.order, *letter.mutable_place_order(), context);
}

void write_body(const CancelOrder& cancel, v1::Letter& letter) {
  letter.mutable_cancel_order()->mutable_id()->assign(checked_text(cancel.id));
}

void write_body(const Released& released, v1::Letter& letter) {
  letter.mutable_released()->set_order(released.job.order);
  letter.mutable_released()->set_part(released.job.part);
}

void write_body(const Outlook& outlook, v1::Letter& letter) {
  letter.mutable_outlook()->set_order(outlook.job.order);
  letter.mutable_outlook()->set_remaining(outlook.remaining.micros());
  letter.mutable_outlook()->set_part(outlook.job.part);
  letter.mutable_outlook()->set_revised(outlook.revised);
}

void write_body(const Promised& promised, v1::Letter& letter) {
  letter.mutable_promised()->set_order(promised.order);
  write(promised.promise, *letter.mutable_promised()->mutable_promise());
}

void write_body(const Closed& closed, v1::Letter& letter) {
  letter.mutable_closed()->set_order(closed.order);
  letter.mutable_closed()->set_cancelled(closed.cancelled);
}

void write_body(const Packet& packet, v1::Letter& letter, Context& context) {
  v1::Packet& out = *letter.mutable_packet();
  out.set_boot(packet.boot);
  out.set_epoch(packet.epoch);
  out.set_number(packet.number);
  out.set_accepted(packet.accepted);
  if (packet.journals.position) write(packet.journals, *out.mutable_journals());
  if (packet.contents) write_contents(packet.contents->message, *out.mutable_contents(), context);
}

Packet read_packet(const v1::Packet& in, Context& context) {
  return {in.boot(),
          in.epoch(),
          in.number(),
          in.accepted(),
          in.has_contents() ? read_contents(in.contents(), context) : nullptr,
          read(in.journals())};
}

Message read_body(const v1::Letter& in, Context& context) {
  switch (in.body_case()) {
    case v1::Letter::kWake:
      return read(in.wake());
    case v1::Letter::kHandover:
      return Handover{read(in.handover(), context)};
    case v1::Letter::kAsk:
      return read(in.ask(), context.names);
    case v1::Letter::kForecast:
      return read(in.forecast());
    case v1::Letter::kStatus:
      return read(in.status(), context.names);
    case v1::Letter::kFeedback:
      return read(in.feedback(), context.names);
    case v1::Letter::kDemandChange:
      return DemandChange{read_offset(in.demand_change().change())};
    case v1::Letter::kLateness:
      return read(in.lateness(), context.names);
    case v1::Letter::kProgress:
      return Progress{{in.progress().order(), in.progress().part()},
                      in.progress().done(),
                      in.progress().last()};
    case v1::Letter::kCancel:
      return Cancel{in.cancel().order()};
    case v1::Letter::kForget:
      return Forget{in.forget().order()};
    case v1::Letter::kPlaceOrder:
      return PlaceOrder{read(in.place_order(), context)};
    case v1::Letter::kCancelOrder:
      return CancelOrder{std::string(checked_text(in.cancel_order().id()))};
    case v1::Letter::kReleased:
      return Released{{in.released().order(), in.released().part()}};
    case v1::Letter::kOutlook:
      return Outlook{{in.outlook().order(), in.outlook().part()},
                     read_offset(in.outlook().remaining()),
                     in.outlook().revised()};
    case v1::Letter::kClosed:
      return Closed{in.closed().order(), in.closed().cancelled()};
    case v1::Letter::kStart:
      return read(in.start(), context.names);
    case v1::Letter::kQuery:
      return Query{in.query().token(), in.query().confirmed(), in.query().withdrawn(),
                   in.query().recalled()};
    case v1::Letter::kDeviceProblem:
      return DeviceProblem{std::string(checked_text(in.device_problem().description()))};
    case v1::Letter::kStarted:
      return read(in.started());
    case v1::Letter::kDone:
      return read(in.done());
    case v1::Letter::kDown:
      return read(in.down());
    case v1::Letter::kUp:
      return Up{};
    case v1::Letter::kState:
      return read(in.state());
    case v1::Letter::kPacket:
      return read_packet(in.packet(), context);
    case v1::Letter::kBeat:
      return read(in.beat(), context.names);
    case v1::Letter::kStarting:
      return Starting{context.names.stage(in.starting().keeper()), read(in.starting().leg()),
                      in.starting().attempt()};
    case v1::Letter::kArrived:
      return Arrived{read(in.arrived().leg())};
    case v1::Letter::kFence:
      return read(in.fence(), context.names);
    case v1::Letter::kFenced:
      return Fenced{context.names.machine(in.fenced().machine()), in.fenced().reissued()};
    case v1::Letter::kPromised:
      return Promised{in.promised().order(), read(in.promised().promise())};
    case v1::Letter::kProgramme:
      return read(in.programme(), context.names);
    case v1::Letter::kUnderway:
      return read(in.underway(), context.names);
    case v1::Letter::kWorkload:
      return read(in.workload());
    case v1::Letter::kReport:
      return read(in.report(), context.names);
    case v1::Letter::kRevise:
      return read(in.revise(), context);
    case v1::Letter::kMachineUse:
      return read(in.machine_use(), context.names);
    case v1::Letter::kEventBatch:
      return read(in.event_batch(), context.names);
    case v1::Letter::kEventsStored:
      return EventsStored{read(in.events_stored().mark())};
    case v1::Letter::kAskJobs:
      return AskJobs();
    case v1::Letter::kJobList:
      return read(in.job_list(), context.names);
    case v1::Letter::kPick:
      return read(in.pick());
    case v1::Letter::kUserList:
      return read(in.user_list());
    case v1::Letter::kJournalStatus:
      return read(in.journal_status(), context.names);
    case v1::Letter::kSurvey:
      return Survey{in.survey().generation(), in.survey().first()};
    case v1::Letter::kInventory:
      return read(in.inventory(), context);
    case v1::Letter::kResume:
      return read(in.resume(), context.names);
    case v1::Letter::kDispatched:
      return Dispatched{context.names.machine(in.dispatched().machine()), in.dispatched().started(),
                        read(in.dispatched().job(), context)};
    case v1::Letter::BODY_NOT_SET:
      break;
  }
  throw WireError("a message is empty, or of an unknown kind");
}

/// A machine agent assumes that it can do any job that it receives, and that the job names the
/// stage that dispatched it.
void check_receiver(const Message& message, Address receiver) {
  const auto* packet = std::get_if<Packet>(&message);
  const auto* handover = std::get_if<Handover>(
      packet != nullptr && packet->contents ? &packet->contents->message : &message);
  if (handover != nullptr && receiver.role() == Address::Role::machine) {
    const Job& job = *handover->job;
    require(static_cast<bool>(job.keeper), "a job is handed to a machine without its 'keeper'");
    require(job.operation != kNoOperation &&
                job.current_operation().time_on(receiver.machine()).has_value(),
            "a job is handed to a machine that cannot do its operation");
  }
}

}  // namespace

void write(const Wake& wake, v1::Wake& out) {
  out.set_reason(kReasons.write(wake.reason));
  out.set_token(wake.token);
}

Wake read(const v1::Wake& in) {
  return {kReasons.read(in.reason()), in.token()};
}

void write_contents(const Message& message, v1::Letter& out, Context& context) {
  std::visit(
      [&](const auto& body) {
        if constexpr (requires { write_body(body, out); }) {
          write_body(body, out);
        } else if constexpr (requires { write_body(body, out, context); }) {
          write_body(body, out, context);
        } else {
          throw WireError("the message has no form on the wire");
        }
      },
      message);
}

std::shared_ptr<const Contents> read_contents(const v1::Letter& in, Context& context) {
  require(!in.has_packet(), "a packet contains another packet");
  return std::make_shared<Contents>(Contents{read_body(in, context)});
}

void write(const Letter& letter, v1::Letter& out, Context& context) {
  out.set_sender(letter.from.text(context.names.all()));
  out.set_receiver(letter.to.text(context.names.all()));
  write_contents(letter.message, out, context);
}

Letter read(const v1::Letter& in, Context& context) {
  Letter letter{context.names.address(in.sender()), context.names.address(in.receiver()),
                read_body(in, context)};
  check_receiver(letter.message, letter.to);
  return letter;
}

}  // namespace takt::wire
