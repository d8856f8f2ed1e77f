#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "report/trace/information_ages.h"
#include "report/trace/trace_statistics.h"
#include "report/trace/trace_writer.h"
#include "shop/input_error.h"

namespace takt {

enum class TraceFormat : std::uint8_t { json_lines, perfetto };

/// Reads "jsonl" or "perfetto". It throws `InputError` for any other name.
TraceFormat trace_format_named(std::string_view name, const SourceLocation& option);

struct TraceOptions {
  std::string path;
  TraceFormat format = TraceFormat::json_lines;
  SourceLocation option;  ///< Where the user gave the path, for errors.
  /// Files that the trace must not replace, besides those of the scenario. They need not exist yet.
  std::vector<std::string> other_files;
};

/// Writes the trace of one run to a file as it goes, and sums it up. The host gives it messages and
/// decisions in order of time, and then calls `finish`. Memory does not grow with the run.
///
/// Any call may throw `std::system_error` if the file cannot be written. One thread at a time may
/// use it.
class Tracer {
 public:
  /// The scenario must outlive it. It throws `InputError` if the file cannot be opened, or if it is
  /// one that must not be replaced.
  Tracer(const Scenario& scenario, const TraceOptions& options);

  /// A host on the wall clock calls this first. Its link times count from the start of the run.
  void use_wall_clock(const ClockMapping& clock) { context_.wall_clock = clock; }

  /// A message between two agents. It has no `received` if it was lost.
  void add(const Letter& letter, Clocks sent, std::optional<Clocks> received);
  void add(const RoutingRecord& record, Time link_time);

  /// Whether `finish` needs the run's schedule. If not, it may be given an empty one.
  bool needs_schedule() const { return writer_->shows_schedule(); }
  void finish(const Schedule& schedule);

  const TraceStatistics& statistics() const { return statistics_; }

 private:
  bool is_resend(const Letter& letter);

  TraceContext context_;
  TraceFile file_;
  std::unique_ptr<TraceWriter> writer_;
  InformationAges ages_;
  TraceStatistics statistics_;
  /// For each link, its newest reliable message: its generation, its epoch and its number.
  std::map<std::pair<Address, Address>, std::tuple<std::uint64_t, std::uint32_t, std::uint64_t>>
      newest_;
};

}  // namespace takt
