#include "report/trace/trace_statistics.h"

#include <algorithm>
#include <functional>

#include "report/readable.h"
#include "report/text_table.h"

namespace takt {
namespace {

/// Writes a length in the largest unit of which it has at least one, from "us" to "d".
std::string length_text(Duration length) {
  if (length == Duration()) return "0";
  for (const TimeUnit unit : {TimeUnit::day, TimeUnit::hour, TimeUnit::minute, TimeUnit::second}) {
    if (length >= length_of(unit)) return rounded(length / length_of(unit)) + " " + symbol_of(unit);
  }
  return length >= kMillisecond ? rounded(length / kMillisecond) + " ms"
                                : with_commas(length.micros()) + " us";
}

std::vector<std::string> with_lengths(std::vector<std::string> row,
                                      const DurationHistogram& lengths) {
  if (lengths.count() == 0) {
    row.insert(row.end(), 3, "-");
  } else {
    for (const Duration length :
         {lengths.percentile(50), lengths.percentile(99), lengths.longest()})
      row.push_back(length_text(length));
  }
  return row;
}

}  // namespace

void TraceStatistics::Traffic::add(const TracedMessage& message) {
  ++count;
  if (message.is_resend) ++resends;
  if (message.received) latency.add(message.received->link - message.sent.link);
}

void TraceStatistics::Decisions::add(const TracedDecision& decision) {
  duration.add(decision.duration().link);
  for (const std::optional<Elapsed>& known : decision.ages) {
    if (known) age.add(known->link);
  }
}

void TraceStatistics::add(const TracedMessage& message) {
  kinds_[message.is_ack ? "acknowledgement" : message.kind].add(message);
  all_.add(message);
}

void TraceStatistics::add(const TracedDecision& decision) {
  stages_[decision.record->stage].add(decision);
  decisions_.add(decision);
  sample_.add(decision, *context_);
}

std::vector<std::pair<std::string_view, const TraceStatistics::Traffic*>>
TraceStatistics::traffic_rows() const {
  std::vector<std::pair<std::string_view, const Traffic*>> rows;
  rows.reserve(kinds_.size() + 1);
  for (const auto& [kind, traffic] : kinds_) rows.emplace_back(kind, &traffic);
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.second->count; });
  rows.emplace_back("all messages", &all_);
  return rows;
}

Json TraceStatistics::json() const {
  const auto traffic = [](const auto& row) {
    return Json::object({{"kind", row.first},
                         {"count", row.second->count},
                         {"lost", row.second->lost()},
                         {"resends", row.second->resends},
                         {"latency", row.second->latency.json()}});
  };
  const auto stage = [&](const auto& entry) {
    return Json::object({{"stage", context_->scenario->names.stages[entry.first]},
                         {"duration", entry.second.duration.json()},
                         {"age", entry.second.age.json()}});
  };
  const auto& wall_clock = context_->wall_clock;
  return Json::object({{"speed", wall_clock ? Json(wall_clock->speed) : Json()},
                       {"traffic", Json::array(traffic_rows(), traffic)},
                       {"duration", decisions_.duration.json()},
                       {"durationBins", decisions_.duration.bins_json()},
                       {"age", decisions_.age.json()},
                       {"ageBins", decisions_.age.bins_json()},
                       {"stages", Json::array(stages_, stage)},
                       {"sample", sample_.json()}});
}

std::string TraceStatistics::table() const {
  std::vector<std::vector<std::string>> rows{
      {context_->wall_clock ? "Trace, in real time" : "Trace", "count", "lost", "median", "99%",
       "longest"}};
  for (const auto& [kind, traffic] : traffic_rows()) {
    rows.push_back(with_lengths(
        {"  " + std::string(kind), with_commas(traffic->count), with_commas(traffic->lost())},
        traffic->latency));
  }
  for (const auto& [label, lengths] : {std::pair("  time per decision", &decisions_.duration),
                                       std::pair("  age of information", &decisions_.age)})
    rows.push_back(with_lengths({label, with_commas(lengths->count()), ""}, *lengths));
  return text_table("<>>>>>", rows);
}

}  // namespace takt
