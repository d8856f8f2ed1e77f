#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "report/trace/decision_sample.h"
#include "report/trace/duration_histogram.h"
#include "report/trace/trace_records.h"

namespace takt {

/// Sums up a trace in bounded memory, for the report and the terminal. Its lengths are in link
/// time, so on the wall clock they are real.
class TraceStatistics {
 public:
  /// The context must outlive it.
  explicit TraceStatistics(const TraceContext& context) : context_(&context) {}

  void add(const TracedMessage& message);
  void add(const TracedDecision& decision);

  std::int64_t messages() const { return all_.count; }

  /// The data of the report's trace section. page/trace.js describes it.
  Json json() const;
  /// A short table for a person.
  std::string table() const;

 private:
  struct Traffic {
    std::int64_t count = 0;
    std::int64_t resends = 0;
    DurationHistogram latency;  ///< Of those that were not lost.

    void add(const TracedMessage& message);
    std::int64_t lost() const { return count - latency.count(); }
  };
  struct Decisions {
    DurationHistogram duration;
    DurationHistogram age;  ///< Of each option that had a forecast or a status.

    void add(const TracedDecision& decision);
  };

  /// The most frequent kind comes first, and the total last.
  std::vector<std::pair<std::string_view, const Traffic*>> traffic_rows() const;

  const TraceContext* context_;
  std::map<std::string_view, Traffic> kinds_;
  Traffic all_;
  std::map<StageId, Decisions> stages_;
  Decisions decisions_;
  DecisionSample sample_;
};

}  // namespace takt
