#include "report/trace/tracer.h"

#include <fmt/core.h>

#include <filesystem>
#include <system_error>

#include "report/trace/message_kind.h"
#include "shop/text.h"

namespace takt {
namespace {

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (fs::equivalent(a, b, ignored)) return true;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(a, ignored), ignored);
  return !resolved.empty() && resolved == fs::weakly_canonical(fs::absolute(b, ignored), ignored);
}

TraceFile open_trace_file(const Scenario& scenario, const TraceOptions& options) {
  if (options.path.empty()) throw InputError(options.option, "the name is empty; name a file");
  for (const std::vector<std::string>* files : {&scenario.files, &options.other_files}) {
    for (const std::string& file : *files) {
      if (!is_same_file(options.path, file)) continue;
      throw InputError(options.option,
                       fmt::format("the trace would replace '{}', which this run uses; name "
                                   "another file",
                                   file));
    }
  }
  try {
    return TraceFile(options.path);
  } catch (const std::system_error& error) {
    throw InputError(options.option,
                     fmt::format("{}; name a file that you can write", error.what()));
  }
}

}  // namespace

TraceFormat trace_format_named(std::string_view name, const SourceLocation& option) {
  if (name == "jsonl") return TraceFormat::json_lines;
  if (name == "perfetto") return TraceFormat::perfetto;
  throw InputError(option, fmt::format("unknown format {}; write jsonl or perfetto", quote(name)));
}

Tracer::Tracer(const Scenario& scenario, const TraceOptions& options)
    : context_{&scenario},
      file_(open_trace_file(scenario, options)),
      writer_(options.format == TraceFormat::perfetto ? make_perfetto_writer(file_, context_)
                                                      : make_json_lines_writer(file_, context_)),
      statistics_(context_) {}

void Tracer::add(const Letter& letter, Clocks sent, std::optional<Clocks> received) {
  const Message& body = unpacked(letter.message);
  TracedMessage message{.kind = kind_of(body),
                        .from = letter.from,
                        .to = letter.to,
                        .sent = sent,
                        .received = received,
                        .is_resend = is_resend(letter),
                        .is_ack = std::holds_alternative<Packet>(body)};
  if (const auto* handover = std::get_if<Handover>(&body)) message.order = handover->job->order_id;
  ages_.note(message, body);
  statistics_.add(message);
  writer_->write(message);
}

void Tracer::add(const RoutingRecord& record, Time link_time) {
  const Clocks time{record.time, link_time};
  Duration taken = record.time - record.began;
  if (context_.wall_clock) taken = taken.scaled(1 / context_.wall_clock->speed);
  const TracedDecision decision{
      &record, {record.began, link_time - taken}, time, ages_.take(record, time)};
  statistics_.add(decision);
  writer_->write(decision);
}

void Tracer::finish(const Schedule& schedule) {
  writer_->finish(schedule);
  file_.close();
}

bool Tracer::is_resend(const Letter& letter) {
  const auto* packet = std::get_if<Packet>(&letter.message);
  if (packet == nullptr || packet->number == 0) return false;
  const std::tuple position(packet->journals.generation, packet->epoch, packet->number);
  auto& newest = newest_[{letter.from, letter.to}];
  if (position <= newest) return true;
  newest = position;
  return false;
}

}  // namespace takt
