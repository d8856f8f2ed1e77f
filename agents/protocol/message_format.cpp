#include "agents/protocol/message_format.h"

#include <fmt/core.h>

namespace takt {
namespace {

struct Teller {
  const Names* names;
  TimeUnit unit;

  std::string time(Duration length) const { return format_duration(length, unit); }
  static std::string order(std::string_view what, OrderNumber number) {
    return fmt::format("{} order {}", what, number);
  }

  std::string operator()(const Handover& handover) const {
    const Job& job = *handover.job;
    const std::string place =
        job.operation == kNoOperation ? job.part->path : job.part->full_name(job.operation);
    return "job " + job.order_id + (place.empty() ? "" : " ") + place;
  }
  std::string operator()(const Status& status) const {
    const Activity& activity = status.status->activity;
    const char* doing = activity.busy ? "busy" : "idle";
    return fmt::format("status, {}, {} queued",
                       activity.condition == Condition::up ? doing : "down",
                       status.status->queue.size());
  }
  std::string operator()(const Ask& ask) const { return "ask, time " + time(ask.ticket.time); }
  std::string operator()(const Forecast& m) const { return "forecast, stay " + time(m.stay); }
  std::string operator()(const Feedback& m) const { return "feedback, delay " + time(m.delay); }
  std::string operator()(const DemandChange& m) const { return "demand change " + time(m.change); }
  std::string operator()(const Lateness& m) const { return "lateness " + time(m.mean); }
  std::string operator()(const Workload& m) const { return "workload " + time(m.work); }
  std::string operator()(const Report& m) const {
    return m.job ? order("report on", m.job->job.order) : "report";
  }
  std::string operator()(const Projected& /*projected*/) const { return "projection"; }
  std::string operator()(const Progress& m) const { return order("progress of", m.job.order); }
  std::string operator()(const Cancel& m) const { return order("cancel", m.order); }
  std::string operator()(const Forget& m) const { return order("forget", m.order); }
  std::string operator()(const Programme& m) const { return fmt::format("plan {}", m.version); }
  std::string operator()(const Underway& m) const { return order("under way with", m.job.order); }

  std::string operator()(const PlaceOrder& m) const { return "place " + m.order->id; }
  std::string operator()(const CancelOrder& m) const { return "cancel " + m.id; }
  std::string operator()(const Released& m) const {
    return order("released a job of", m.job.order);
  }
  std::string operator()(const Outlook& m) const { return order("outlook for", m.job.order); }
  std::string operator()(const Promised& m) const { return order("promise for", m.order); }
  std::string operator()(const Closed& m) const { return order("closed", m.order); }

  std::string operator()(const Start& m) const {
    return order(fmt::format("start {}, for", m.sequence), m.job.order);
  }
  std::string operator()(const Query& /*query*/) const { return "query"; }
  std::string operator()(const Started& m) const { return fmt::format("started {}", m.sequence); }
  std::string operator()(const Done& m) const { return fmt::format("done {}", m.sequence); }
  std::string operator()(const Down& /*down*/) const { return "down"; }
  std::string operator()(const Up& /*up*/) const { return "up"; }
  std::string operator()(const State& m) const {
    return fmt::format("state, {} {}", m.busy ? "busy with" : "done with", m.sequence);
  }
  std::string operator()(const Wake& /*wake*/) const { return "wake"; }

  std::string operator()(const Packet& packet) const {
    std::string text = packet.contents ? std::visit(*this, packet.contents->message) : "ack";
    if (packet.number > 0) text = fmt::format("#{} {}", packet.number, text);
    if (packet.accepted > 0) text += fmt::format(" (has {})", packet.accepted);
    return packet.epoch > 0 ? fmt::format("{} (epoch {})", text, packet.epoch) : text;
  }
  std::string operator()(const Beat& /*beat*/) const { return "beat"; }
  std::string operator()(const Starting& m) const { return order("starting", m.leg.job.order); }
  std::string operator()(const Arrived& m) const { return order("received", m.leg.job.order); }
  std::string operator()(const Fence& m) const {
    return fmt::format("fence {} into epoch {}", names->machines[m.machine], m.epoch);
  }
  std::string operator()(const Fenced& m) const {
    return fmt::format("fenced {}, {} reissued", names->machines[m.machine], m.reissued);
  }
  std::string operator()(const Contact& m) const { return "news of " + m.peer.text(*names); }
  std::string operator()(const Request& m) const { return fmt::format("request {}", m.token); }
  std::string operator()(const Reply& m) const { return fmt::format("reply {}", m.token); }
};

}  // namespace

std::string describe(const Message& message, const Names& names, TimeUnit unit) {
  return std::visit(Teller{&names, unit}, message);
}

}  // namespace takt
