#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "report/trace/trace_writer.h"

// Each agent is a process, and each of its tracks is a thread. Every event is a complete slice
// ("X"), in microseconds of link time. A message is two slices of no length, joined by a flow.
// The slices of one thread must not overlap, so decisions that do are spread over several.
//
// The file is a JSON array. Perfetto also opens one whose end is missing, as after a failed run.

namespace takt {
namespace {

class PerfettoWriter final : public TraceWriter {
 public:
  PerfettoWriter(TraceFile& file, const TraceContext& context) : file_(&file), context_(&context) {}

  void write(const TracedMessage& message) override {
    const std::string name =
        fmt::format("{}{}{}", message.is_ack ? "ack" : message.kind,
                    message.is_resend ? " (resend)" : "", message.received ? "" : " (lost)");
    Json::Members sending = slice(track(message.from, "messages"), "send", name,
                                  {message.sent.link, message.sent.link});
    sending.emplace_back("args", trace_json(message, *context_));
    if (!message.received) {
      write_event(sending);
      return;
    }
    const Time arrival = message.received->link;
    Json::Members receiving =
        slice(track(message.to, "messages"), "receive", name, {arrival, arrival});
    const Json flow = fmt::format("{:#x}", ++flows_);
    sending.insert(sending.end(), {{"bind_id", flow}, {"flow_out", true}});
    receiving.insert(receiving.end(), {{"bind_id", flow}, {"flow_in", true}});
    write_event(sending);
    write_event(receiving);
  }

  void write(const TracedDecision& decision) override {
    const RoutingRecord& record = *decision.record;
    const Interval time{decision.began.link, decision.time.link};
    std::string name = record.order + " " + decision.chosen().operation;
    name +=
        record.chooses_operation ? " next" : " to " + names().machines[decision.chosen().machine];
    Json::Members event = slice(free_track(record.stage, time), "decision", name, time);
    event.emplace_back("args", trace_json(decision, *context_));
    write_event(event);
  }

  bool shows_schedule() const override { return true; }

  void finish(const Schedule& schedule) override {
    for (const ScheduledOperation& row : schedule) {
      if (row.setup_start < row.start)
        write_work(row, "setup", "setup", {row.setup_start, row.start});
      write_work(row, "operation", row.order + " " + row.operation, {row.start, row.end});
    }
    file_->write(has_events_ ? "\n]\n" : "[]\n");
  }

 private:
  struct Track {
    int process = 0;
    int thread = 0;
  };

  const Names& names() const { return context_->scenario->names; }

  static Json::Members slice(Track track, const char* category, const std::string& name,
                             Interval time) {
    return {{"ph", "X"},
            {"cat", category},
            {"name", name},
            {"pid", track.process},
            {"tid", track.thread},
            {"ts", time.from.micros()},
            {"dur", time.length().micros()}};
  }

  void write_event(const Json::Members& event) {
    file_->write(std::exchange(has_events_, true) ? ",\n" : "[\n");
    file_->write(Json::object(event).text());
  }

  void write_name(const char* kind, Track track, const std::string& name) {
    write_event({{"ph", "M"},
                 {"name", kind},
                 {"pid", track.process},
                 {"tid", track.thread},
                 {"args", Json::object({{"name", name}})}});
  }

  /// Processes and threads take their numbers from one series, as on Linux.
  Track track(Address agent, const std::string& name) {
    const auto [known, is_new] = tracks_.try_emplace({agent, name});
    if (!is_new) return known->second;
    const int thread = static_cast<int>(tracks_.size());
    const auto [process, is_first] = processes_.try_emplace(agent, thread);
    known->second = {process->second, thread};
    if (is_first) write_name("process_name", known->second, agent.text(names()));
    write_name("thread_name", known->second, name);
    return known->second;
  }

  /// A stage's decisions come in the order of their ends.
  Track free_track(StageId stage, Interval time) {
    std::vector<Time>& ends = decision_ends_[stage];
    auto free = std::ranges::find_if(ends, [&](Time end) { return end <= time.from; });
    if (free == ends.end()) free = ends.emplace(free);
    *free = time.to;
    return track(Address::of(stage), fmt::format("decisions {}", free - ends.begin() + 1));
  }

  void write_work(const ScheduledOperation& row, const char* category, const std::string& name,
                  Interval time) {
    if (const std::optional<ClockMapping>& clock = context_->wall_clock) {
      if (time.to < clock->origin.shop) return;  // It was done before the shop was resumed.
      const auto link = [&](Time shop) {
        return clock->origin.link +
               std::max(shop - clock->origin.shop, Duration()).scaled(1 / clock->speed);
      };
      time = {link(time.from), link(time.to)};
    }
    Json::Members event = slice(track(Address::of(row.machine), "work"), category, name, time);
    event.emplace_back("args", Json::object({{"order", row.order},
                                             {"operation", row.operation},
                                             {"attempt", row.attempt}}));
    write_event(event);
  }

  TraceFile* file_;
  const TraceContext* context_;
  std::map<Address, int> processes_;
  std::map<std::pair<Address, std::string>, Track> tracks_;
  /// For each track of a stage, the end of its last decision.
  std::map<StageId, std::vector<Time>> decision_ends_;
  std::uint64_t flows_ = 0;
  bool has_events_ = false;
};

}  // namespace

std::unique_ptr<TraceWriter> make_perfetto_writer(TraceFile& file, const TraceContext& context) {
  return std::make_unique<PerfettoWriter>(file, context);
}

}  // namespace takt
